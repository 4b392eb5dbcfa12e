/* The state that a server's threads share, and the protocol by which they share it. Private to
 * this folder.
 *
 * THE THREADS
 *
 * The decider (rounds.c) is the only thread of a server that writes to the journal. Each event
 * loop reads a replica (replica.c), its own copy of the term, and never waits for the database.
 * The watcher (watcher.c) has a second connection, which is never behind a lock or a commit, and
 * finds out what other processes have written. The rehearser (rehearser.c) decides dry runs.
 * The keeper (keeper.c) writes the two caches, recap.h and history.h, as another process would.
 * decider.c starts and stops the four threads. Together they promise that:
 *
 *   1. No replica holds an event that was not committed.
 *   2. Every replica applies the same events in the same order.
 *   3. A command's `done` runs once, on the loop that submitted it, and only when that loop's
 *      replica holds all that the outcome rests on. So a client reads its own writes.
 *
 * A WRITE
 *
 * A loop adds its commands to `queue`, and at the end of its turn sets `called` and signals `work`.
 * The decider takes the database's write lock, applies what others have committed to its own copy
 * of the term, takes the whole queue, decides each command in order, and commits once (writer.c).
 * Commands that arrive meanwhile wait for the next round, so the busier the server, the more of
 * them share one sync. Even a refusal waits for the commit, since it may rest on a seat given
 * earlier in the same round.
 *
 * PUBLICATION
 *
 * The round's events and commands make a batch (batch.h). Batches form a list from `oldest` to
 * `newest`, which only the decider extends. The atomic store to `newest->next` publishes a batch;
 * after it the events never change, and each part belongs to its replica. The decider then wakes
 * the loops, but a loop also looks at `applied->next` before every read. So once one loop has
 * confirmed a change, no other can answer without it.
 *
 * An outcome points into its batch, and `done` may run later than the batch is applied. A replica
 * therefore keeps a second mark, `oldest_needed`, which it moves only after those calls. The
 * decider frees the batches that lie before every replica's mark, and so never the newest.
 *
 * A very large batch would stall the loops. Its parts carry a finished copy of the term each, which
 * the replica swaps for its own; the decider pays for making the one and freeing the other. So does
 * the batch of an erasure, for which the decider first replays the rewritten journal.
 *
 * OTHER WRITERS, AND BARRIERS
 *
 * The journal's head is the sequence number of its last event. The watcher polls it, and on
 * PostgreSQL also hears it announced. When it is past `stats.seq`, the last that was published, the
 * watcher sets `stored_seq` and signals `work`. The decider reads the new events, without the write
 * lock, and publishes them as a batch with no commands.
 *
 * That leaves a moment in which another process has confirmed a change that this one lacks. A read
 * that must not fall into it waits at a barrier. The loop adds it to `barriers` and wakes the
 * watcher, which takes all that wait and only then reads the head: whatever was committed before
 * any of them arrived is thus at or below it. The watcher waits on `published` until `stats.seq`
 * reaches that head, or for a second at most, and hands each barrier back to its replica. The loop
 * collects its barriers first and applies batches second, so it holds all that they waited for.
 *
 * DRY RUNS
 *
 * A dry run goes to `dry_runs` instead. The rehearser reads the journal into a term of its own,
 * decides on a copy of that, and sends the command on as a barrier, so that promise 3 holds for it.
 *
 * FAILURES
 *
 * If a commit fails, so does every command of the round. The decider's term is then ahead of the
 * journal, so it is thrown away and replayed; the replicas never saw those events, and go on
 * serving. If a commit goes unanswered, the writer asks the journal whether it took place, and the
 * outcome is in doubt only if the database stays away. Had it taken place, its events arrive later
 * as another writer's would.
 *
 * After a restore or a failover the journal may lack events that were published. The writer finds
 * that out by reading its last event again, and the watcher prompts it to after any reconnection.
 * The next batch is then marked `restarted`, and carries whole terms. Only here can `seq` go back.
 *
 * The decider's connection is not left to fail at the first write after a quiet night. The decider
 * probes it every second, and the watcher marks it `suspect` whenever it has lost its own.
 *
 * A replica that runs out of memory within a batch is `stalled`. It answers nothing from its half
 * changed term, and the watcher keeps waking it until it gets through.
 *
 * LOCKS
 *
 * The decider's lock and each replica's guard the members listed under them. No thread holds two
 * at once, or one while it waits for the database. A read takes none. */
#ifndef REGISTRY_JOURNAL_THREADS_H
#define REGISTRY_JOURNAL_THREADS_H

#include <pthread.h>
#include <stdatomic.h>

#include "base/result.h"
#include "registry/journal/batch.h"
#include "registry/journal/replica.h"
#include "registry/journal/writer.h"

/* A `failed_at` long before the clock started. */
#define NEVER_FAILED INT32_MIN

struct replica {
    /* Fixed once the threads run. */
    decider_t *decider;
    replica_t *next;
    size_t number;

    /* The loop's own. */
    term_t *term;
    batch_t *applied;         /* the last batch that is wholly in `term` */
    const event_t *resume;    /* where in the next batch to carry on, if `stalled` */
    command_queue_t finished; /* only their `done` remains */
    size_t outstanding;
    bool has_commands, has_barriers; /* submitted since replica_flush */

    /* Written by the loop. */
    _Atomic(batch_t *) oldest_needed;
    atomic_bool stalled; /* it ran out of memory, and wants to be woken again */

    pthread_mutex_t lock;
    replica_hooks_t hooks;
    command_queue_t barriers; /* answered */
};

struct decider {
    /* Fixed once the threads run. */
    char *location;
    int64_t spoilt_recap;  /* the id of one that start-up could not read, or 0 */
    store_t *writer_store; /* for the watcher, which touches only its `suspect` */
    replica_t *replicas;
    size_t replica_count;
    void (*log)(const char *line);
    pthread_t threads[4];
    size_t thread_count;
    int watcher_wakeup; /* an eventfd */
    bool shared;

    /* The decider's thread's own. */
    writer_t writer;
    batch_t *oldest, *newest;
    bool failing; /* a failure has been logged, and no commit has succeeded since */
    int64_t probed_at;

    /* The watcher's thread's own. */
    store_t *watcher_store;

    /* Read by any thread. */
    atomic_bool stopping;
    atomic_bool unreachable;   /* the watcher's last query failed */
    atomic_bool unwritable;    /* the decider's last probe failed */
    _Atomic int64_t failed_at; /* monotonic_ms of the decider's last failure */

    pthread_mutex_t lock;
    pthread_cond_t work;      /* the decider waits here */
    pthread_cond_t published; /* the watcher waits here */
    pthread_cond_t rehearse;  /* the rehearser waits here */
    pthread_cond_t keep;      /* the keeper waits here */
    command_queue_t queue, barriers, dry_runs;
    size_t dry_run_count;
    bool called;        /* a loop wants `queue` taken */
    bool erased;        /* since the rehearser last looked, so its term holds text that must go */
    int64_t stored_seq; /* what the watcher has seen stored, 0 for nothing new, or INT64_MAX if the
                         * journal must be read whatever its length */
    decider_stats_t stats;
};

/* The bodies of the four threads. The argument is the decider. */
void *decider_main(void *argument);
void *watcher_main(void *argument);
void *rehearser_main(void *argument);
void *keeper_main(void *argument);

/* Renews the recap on the writer's connection, once the threads have ended. */
void keeper_finish(decider_t *decider);

/* Finds out whether the decider could write now. On its thread, or before that starts. */
void decider_probe(decider_t *decider);

/* Frees a replica whose loop has ended. */
void replica_destroy(replica_t *replica);

/* The rest is in threads.c, and is for any thread. */

/* Waits on one of the decider's conditions, with its lock held. Returns 0 when woken, or -1 once
 * monotonic_ms's `deadline` has passed. */
MUST_CHECK int decider_wait(decider_t *decider, pthread_cond_t *condition, int64_t deadline);

/* Logs the message under the name of the caller's own store, or its error if `message` is NULL. */
void decider_log(const decider_t *decider, const store_t *store, const char *message);

/* Has the watcher read the head now. */
void watcher_wake(const decider_t *decider);

/* Calls the replica's `wake` hook, if it is attached. */
void replica_wake(replica_t *replica);

#endif
