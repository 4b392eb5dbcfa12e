/* A store is one connection to the database that holds a term's journal.
 *
 * A location is a SQLite path, or a URL that starts with postgresql:// or postgres://. Every
 * function here blocks, so none belongs on a loop's thread. A store is used by one thread at a
 * time; any number of stores may be open on one database. */
#ifndef REGISTRY_JOURNAL_STORE_H
#define REGISTRY_JOURNAL_STORE_H

#include <stdatomic.h>

#include "base/result.h"
#include "registry/journal/command.h"
#include "registry/model/snapshot.h"

typedef struct store store_t;

/* Why a call failed: one line that names the database and the cause, and never a password. */
typedef struct {
    char text[512];
} store_error_t;

/* Which events to visit. All zero means every one, oldest first. */
typedef struct {
    const char *student, *section; /* NULL for any; a waitlist entry is about all that it adds */
    int64_t after, before;         /* exclusive bounds on seq; 0 for none */
    int64_t limit;                 /* 0 for none */
    bool newest_first;
} store_query_t;

typedef struct {
    int format; /* the number that the database bears */
    int64_t events;
    size_t sections, students; /* not counting cancelled ones */
    size_t enrollments, waiters, draws;
    char digest[TERM_DIGEST_SIZE];
    char *lottery_log; /* a line for each note, for the caller to free; NULL if there is none */
} store_report_t;

/* Whether the location is a PostgreSQL URL. */
bool store_is_url(const char *location);

/* Opens an existing term, or returns NULL and leaves the database as it was. */
store_t *store_open(const char *location, store_error_t *error);

/* NULL is allowed. */
void store_close(store_t *store);

/* Replays the journal into a linked term that the caller destroys, or returns NULL. */
term_t *store_load(store_t *store, store_error_t *error);

/* The same, but it fails as soon as any thread sets `*abandoned`, which may be NULL. */
term_t *store_load_unless(store_t *store, const atomic_bool *abandoned, store_error_t *error);

/* Visits the events that match, as they were at one moment. Credentials' hashes are included: see
 * event_is_secret. Returns 0, or 1 if the visitor stopped the walk, or -1. */
MUST_CHECK int store_scan(store_t *store, const store_query_t *query, event_visitor_t visit,
                          void *context, store_error_t *error);

/* Decides one command and commits it, as a server would and beside any that are running. Returns
 * 0 after calling its `done`, whose outcome is then OUTCOME_DECIDED, though it may be a refusal.
 * Returns -1, without calling `done`, if the database or memory failed. */
MUST_CHECK int store_run(store_t *store, command_t *command, store_error_t *error);

/* Creates a term by running `command` on an empty one; it starts with term_found. `secret` is
 * TERM_SECRET_SIZE bytes, such as a previous term's, or NULL for a random one. Returns as store_run
 * does. A term that exists is an error, and nothing is left behind unless the verdict is DONE. */
MUST_CHECK int store_create(const char *location, const unsigned char *secret, command_t *command,
                            store_error_t *error);

/* Copies the term as it is at one moment, while others write, to a location that holds none.
 * With a path, this is a backup. Returns the number of events, or -1 and leaves nothing behind. */
MUST_CHECK int64_t store_copy(store_t *store, const char *location, store_error_t *error);

/* Checks the database's own structure, then replays every event through the audit of
 * registry/rules/audit.h, and compares the recap with that. Returns 0 and fills `report`, or -1
 * with the first fault. */
MUST_CHECK int store_verify(store_t *store, store_report_t *report, store_error_t *error);

#endif
