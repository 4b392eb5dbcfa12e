/* A writer takes commands through one transaction: lock, catch up, decide, append, commit. The
 * decider and the command line both use it. Private to this folder; one thread.
 * Whatever returns -1 has left its reason in the store's `error`. */
#ifndef REGISTRY_JOURNAL_WRITER_H
#define REGISTRY_JOURNAL_WRITER_H

#include "base/result.h"
#include "registry/journal/driver.h"

/* Committed events, in order, and the pool that owns them and the commands' results. */
typedef struct {
    mmpool_t *pool;
    event_t *first, *last;
    size_t count;
    bool restarted; /* the journal no longer leads on from what was known: take the whole term */
} news_t;

typedef struct {
    store_t *store;
    term_t *term;      /* NULL after a failure, until it has been replayed again */
    int64_t seq, time; /* of the last event known to be stored */
    uint64_t connections;
    bool diverged;
    agenda_t agenda;
    draft_t draft;
} writer_t;

/* Replays the journal. The writer borrows the store, and its caller destroys `term`. */
MUST_CHECK int writer_open(writer_t *writer, store_t *store);

/* Adds to `news` what others have committed. Takes no lock. */
MUST_CHECK int writer_follow(writer_t *writer, news_t *news);

/* Takes the lock and adds to `news` what others have committed. */
MUST_CHECK int writer_lock(writer_t *writer, news_t *news);

/* Does the timed work, then decides the chain of commands and sets their outcomes, which stand only
 * if writer_commit succeeds. On failure the lock is released. */
MUST_CHECK int writer_decide(writer_t *writer, news_t *news, command_t *commands);

/* Stores what was decided, adds it to `news`, and releases the lock whatever happens. */
MUST_CHECK commit_status_t writer_commit(writer_t *writer, news_t *news);

#endif
