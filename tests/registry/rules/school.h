/* A term for tests. Records are written as JSON with single quotes, in printf formats. */
#ifndef TESTS_REGISTRY_RULES_SCHOOL_H
#define TESTS_REGISTRY_RULES_SCHOOL_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "registry/model/calendar.h"
#include "registry/model/snapshot.h"
#include "registry/rules/lottery.h"
#include "registry/rules/registrar.h"
#include "registry/rules/student.h"

#define REGISTRAR "registrar:test"
#define PRINTF(at) __attribute__((format(printf, at, (at) + 1)))
#define school_test(test) cmocka_unit_test_setup_teardown(test, school_open, school_close)

/* Open, in New York, at 2027-01-04 08:00, with students s1 to s9. */
extern draft_t draft;
extern agenda_t agenda;

int school_open(void **state);
int school_close(void **state);

/* The record that the JSON gives when laid over `base`, which may be NULL. */
void *school_record(const record_type_t *type, const void *base, const char *format, ...) PRINTF(3);

/* Runs a command as `actor`, settles it, and gives "ok" or its problems as "code:section ...". */
#define RUN(actor, command) (school_begin(actor), school_end(command))
void school_begin(const char *actor);
const char *school_end(verdict_t verdict);
#define assert_ok(outcome) assert_string_equal(outcome, "ok")

/* Each adds or edits one record, and asserts that it was accepted. A new section is a course of
 * its own, named as it is, with ten seats and three credits. */
void set_section(const char *id, const char *format, ...) PRINTF(2);
void set_student(const char *id, const char *format, ...) PRINTF(2);
void set_term(const char *json);

/* A student's request, written as "A B -C" to add A and B and drop C. */
const change_t *change_of(const char *text);
const char *change(const char *student, const char *text);
const char *wait_for(const char *student, const char *text);

/* Moves the clock to a local time and does the work that has fallen due. */
void set_clock(const char *local);

/* Ids in order, separated by spaces. */
const char *roster_of(const char *section);
const char *queue_of(const char *section);
const char *timetable_of(const char *student);

#endif
