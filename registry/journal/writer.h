/* A writer takes commands through one transaction: lock, catch up, decide, append, commit. The
 * decider and the command line both use it. Private to this folder; one thread.
 * Whatever returns -1 has left its reason in the store's `error`. */
#ifndef REGISTRY_JOURNAL_WRITER_H
#define REGISTRY_JOURNAL_WRITER_H

#include "base/result.h"
#include "registry/journal/batch.h"
#include "registry/journal/driver.h"

typedef struct {
    store_t *store;
    term_t *term;         /* NULL after a failure, until it has been replayed again */
    int64_t seq, time;    /* of the last event known to be stored */
    uint64_t connections; /* the store's count when the journal was last seen to be the same one */
    bool diverged;        /* the journal has lost events that were read from it */
    bool outdated;        /* `term` holds text that has since been erased from the journal */
    char zone[72];        /* the last that was found on this machine */
    command_t *commands;  /* being decided */
    agenda_t agenda;
    draft_t draft;
} writer_t;

/* Replays the journal. The writer borrows the store, and its caller destroys `term`. */
MUST_CHECK int writer_open(writer_t *writer, store_t *store);

/* Adds what others have stored to `committed`. Takes no lock. */
MUST_CHECK int writer_follow(writer_t *writer, committed_t *committed);

/* Takes the lock and adds what others have stored to `committed`. */
MUST_CHECK int writer_lock(writer_t *writer, committed_t *committed);

/* Replays an outdated term. If that fails it stays as it is, for the next call. Takes no lock. */
void writer_refresh(writer_t *writer, committed_t *committed);

/* Fails if this machine lacks the term's time zone. Reads the disk only when that has changed. */
MUST_CHECK int writer_check_zone(writer_t *writer);

/* Does the timed work, then decides the chain of commands and sets their outcomes, which stand only
 * if writer_commit succeeds. On failure the lock is released. */
MUST_CHECK int writer_decide(writer_t *writer, committed_t *committed, command_t *commands);

/* Stores what was decided, adds it to `committed`, and releases the lock whatever happens. Where
 * the commands changed nothing, it still waits until what they were judged against is durable. */
MUST_CHECK commit_status_t writer_commit(writer_t *writer, committed_t *committed);

#endif
