/* A replica is one loop's copy of the term, which follows what the decider has committed.
 * After replica_create, call everything here on that loop's thread. Nothing here blocks. */
#ifndef REGISTRY_JOURNAL_REPLICA_H
#define REGISTRY_JOURNAL_REPLICA_H

#include "base/result.h"
#include "registry/journal/decider.h"

typedef struct replica replica_t;

typedef struct {
    /* Called on another thread when there is something to pump; uv_async_send suits. */
    void (*wake)(void *context);

    /* Optional. Called after each event is applied, when the term may not be linked: take a note
     * and act on it after the pump.
     *
     * A very large batch, such as a draw or an import, would stall the loop, so it arrives as a
     * whole new term and this is called once, with `event` NULL. Drop every pointer into the old
     * term then, and whatever was cached by its numbers or versions. */
    void (*observe)(void *context, term_t *term, const event_t *event);

    void *context;

    /* The loop calls replica_flush before it sleeps, and its commands and barriers wait for that.
     */
    bool flushes;
} replica_hooks_t;

/* A replica that the decider owns, or NULL. Call it before decider_start, on the same thread. */
replica_t *replica_create(decider_t *decider);

/* Copies the hooks and starts calling them. */
void replica_attach(replica_t *replica, const replica_hooks_t *hooks);

/* After this returns no hook is called, so the handle behind `wake` can be closed. */
void replica_detach(replica_t *replica);

/* Applies what has been published, and returns the term to answer from: call it before each read.
 * It costs one atomic load when nothing is new, and never calls a command's `done`. The term lasts
 * until the next replica_read or replica_pump. Returns NULL if memory ran out part of the way
 * through a change; answer 503, and a later call carries on. */
term_t *replica_read(replica_t *replica);

/* replica_read, then `done` for each finished command. Call it when woken. */
void replica_pump(replica_t *replica);

/* Queues the command. Its `done` is called from replica_pump, once the change is durable and this
 * replica has it. Returns -1, and never calls `done`, if the queue is full. */
MUST_CHECK int replica_submit(replica_t *replica, command_t *command);

/* Calls `done` from replica_pump once this replica has everything that any process committed
 * before now. It uses no other member of the command and takes no write lock, and all waiting
 * barriers share one query. The outcome is OUTCOME_UNAVAILABLE if that could not be established in
 * about a second. Returns -1, and never calls `done`, if the database is known to be away. In both
 * cases reads can go on from what the replica has. */
MUST_CHECK int replica_barrier(replica_t *replica, command_t *command);

/* Sets the other threads to work on what has been submitted. Once in each turn of the loop, this
 * costs an idle server nothing and gives a busy one few and large commits. */
void replica_flush(replica_t *replica);

/* Commands and barriers whose `done` has yet to be called. */
size_t replica_outstanding(const replica_t *replica);

#endif
