/* A batch is what the decider publishes to the replicas at one time: committed events, and the
 * commands that they answer. threads.h says who may touch it when. Private to this folder. */
#ifndef REGISTRY_JOURNAL_BATCH_H
#define REGISTRY_JOURNAL_BATCH_H

#include <stdatomic.h>

#include "registry/journal/command_queue.h"

/* Committed events, in order, and the pool that owns them and the commands' results. */
typedef struct {
    mmpool_t *pool;
    event_t *first, *last;
    size_t count;
    bool restarted; /* the journal no longer leads on from what was known: take the whole term */
    bool rewritten; /* an erasure has changed earlier events: take the whole term too */
} committed_t;

/* What a batch holds for one replica, which alone touches it after publication. */
typedef struct {
    command_queue_t commands;
    term_t *term; /* if not NULL, the replica takes this in place of the events, and leaves its old
                   * one here for the decider to destroy */
} batch_part_t;

/* It lives in `committed.pool`. */
typedef struct batch {
    _Atomic(struct batch *) next;
    committed_t committed;
    int64_t seq;         /* of a term that has this batch applied; set on publication */
    batch_part_t *parts; /* by replica number */
    size_t part_count;
} batch_t;

/* An empty batch with a part for each replica, or NULL. */
batch_t *batch_create(size_t replica_count);

/* Frees the batch, its events and its parts' terms. The commands are their submitters'. */
void batch_destroy(batch_t *batch);

/* For assertions: whether the events are exactly those after `seq` and up to the batch's own. */
bool batch_follows(const batch_t *batch, int64_t seq);

/* For assertions: whether any part holds a command. */
bool batch_has_commands(const batch_t *batch);

#endif
