/* What the decider's thread, the watcher's thread and the loops share. Private to this folder. */
#ifndef REGISTRY_JOURNAL_THREADS_H
#define REGISTRY_JOURNAL_THREADS_H

#include <pthread.h>
#include <stdatomic.h>

#include "registry/journal/replica.h"
#include "registry/journal/writer.h"

/* A `failed_at` long before the clock started. */
#define NEVER_FAILED INT32_MIN

/* A chain of commands, first in, first out. All zero is empty. */
typedef struct {
    command_t *first, *last;
} commands_t;

/* What a batch holds for one replica, which alone touches it after publication. */
typedef struct {
    commands_t commands;
    term_t *term; /* if not NULL, the replica takes this in place of the events, and leaves its old
                   * one here for the decider to destroy */
} parcel_t;

/* Batches form a list that the decider extends and every replica follows. Each lives in its own
 * pool, and is freed by the decider once all have moved past it. */
typedef struct batch {
    _Atomic(struct batch *) next;
    news_t news;
    parcel_t *parcels; /* by replica number */
} batch_t;

struct replica {
    /* The loop's own. */
    term_t *term;
    batch_t *applied;
    const event_t *resume; /* where in the next batch to carry on, if `stalled` */
    commands_t finished;
    size_t outstanding;

    /* Written by the loop. */
    _Atomic(batch_t *) passed; /* it needs no batch before this one */
    atomic_bool stalled;       /* it ran out of memory, and wants to be woken again */

    pthread_mutex_t lock;
    replica_hooks_t hooks;
    commands_t barriers; /* answered */

    decider_t *decider;
    replica_t *next;
    size_t number;
};

struct decider {
    /* Fixed once the threads run. */
    char *location;
    bool shared;
    replica_t *replicas;
    size_t replica_count;
    void (*log)(const char *line);
    pthread_t threads[2];
    size_t thread_count;

    /* The decider's thread's own. */
    writer_t writer;
    batch_t *oldest, *newest;
    bool failing;

    /* The watcher's thread's own. */
    store_t *lookout;

    int doorbell; /* an eventfd that wakes the watcher */
    atomic_bool stopping, away;
    _Atomic int64_t failed_at;

    pthread_mutex_t lock;
    pthread_cond_t work, published;
    commands_t queue, barriers;
    int64_t heard; /* a sequence number that the watcher has seen stored, or 0 */
    decider_stats_t stats;
};

static inline void commands_push(commands_t *commands, command_t *command)
{
    command->next = NULL;
    *(commands->last ? &commands->last->next : &commands->first) = command;
    commands->last = command;
}

static inline command_t *commands_pop(commands_t *commands)
{
    command_t *command = commands->first;
    if (command && !(commands->first = command->next)) {
        commands->last = NULL;
    }
    return command;
}

static inline commands_t commands_take(commands_t *commands)
{
    commands_t taken = *commands;
    *commands = (commands_t){0};
    return taken;
}

/* The outcome of a command that was not decided. */
static inline outcome_t outcome_failed(outcome_status_t status)
{
    return (outcome_t){.status = status, .verdict = VERDICT_FAILED};
}

/* The bodies of the two threads. */
void *decider_main(void *argument);
void *watcher_main(void *argument);

/* An empty batch with a parcel for each replica so far, or NULL; and its end. */
batch_t *batch_create(const decider_t *decider);
void batch_destroy(const decider_t *decider, batch_t *batch);

/* Waits on one of the decider's conditions, with its lock held, until monotonic_ms's `deadline`.
 * Returns false once that has passed. */
bool decider_wait(decider_t *decider, pthread_cond_t *condition, int64_t deadline);

/* Logs this news of the store, or its error if `news` is NULL. */
void decider_log(const decider_t *decider, const store_t *store, const char *news);

/* Wakes the watcher. Any thread. */
void watcher_ring(const decider_t *decider);

/* Calls the replica's `wake` hook, if it is attached. Any thread. */
void replica_wake(replica_t *replica);

/* Frees a replica whose loop has ended. */
void replica_destroy(replica_t *replica);

#endif
