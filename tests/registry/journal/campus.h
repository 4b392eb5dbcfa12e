/* A small term in a database of its own, for the journal's tests. It is in SQLite, or in a new
 * schema of the PostgreSQL database whose URL is in MILLENNIUM_TEST_POSTGRES. */
#ifndef TESTS_REGISTRY_JOURNAL_CAMPUS_H
#define TESTS_REGISTRY_JOURNAL_CAMPUS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "registry/journal/store.h"

#define CAMPUS_STUDENTS 40
#define CAMPUS_SEATS 5

typedef struct {
    char folder[256];
    char location[512];
    char spare[512]; /* a SQLite path with nothing at it */
    store_error_t error;
} campus_t;

extern campus_t campus;

/* A command with the arguments of the `decide` functions below, and what became of it. */
typedef struct {
    command_t command;
    char student[32];
    const char *section;
    int count;

    int calls;
    outcome_status_t status;
    verdict_t verdict;
    size_t event_count;
    char code[32];
    bool seated; /* in the term that `done` was given */
} errand_t;

typedef verdict_t (*decide_t)(command_t *command, draft_t *draft);

/* An errand for the student "sN" and a section. */
errand_t errand(decide_t decide, int student, const char *section);

/* Founds an open term with students s0 and up, and sections "A", "B" and "C". */
verdict_t decide_found(command_t *command, draft_t *draft);
verdict_t decide_enrol(command_t *command, draft_t *draft);
verdict_t decide_wait(command_t *command, draft_t *draft);
verdict_t decide_drop(command_t *command, draft_t *draft);

/* Enrols, and then refuses. */
verdict_t decide_half(command_t *command, draft_t *draft);

/* Adds `count` students. */
verdict_t decide_admit(command_t *command, draft_t *draft);

/* Set-ups for cmocka: a database with no term, one with the term, and the end of either. */
int campus_empty(void **state);
int campus_founded(void **state);
int campus_remove(void **state);

/* Runs the errand as the command line would, and returns its verdict. */
verdict_t campus_run(errand_t errand);

/* What store_verify reports of a location, which must pass. */
store_report_t campus_report(const char *location);

/* Runs SQL behind the store's back. Returns the first value, or "", until the next call. */
const char *campus_sql(const char *sql);

/* Fails the test unless the last error has this text in it. */
void assert_error_has(const char *text);

#endif
