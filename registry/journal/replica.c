#include <stdlib.h>

#include "registry/journal/threads.h"

replica_t *replica_create(decider_t *decider)
{
    replica_t *replica = malloc(sizeof *replica);
    term_t *term = replica ? term_clone(decider->writer.term) : NULL;
    if (!term) {
        free(replica);
        return NULL;
    }
    *replica = (replica_t){
        .term = term,
        .applied = decider->newest,
        .passed = decider->newest,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .decider = decider,
        .next = decider->replicas,
        .number = decider->replica_count++,
    };
    decider->replicas = replica;
    return replica;
}

void replica_destroy(replica_t *replica)
{
    term_destroy(replica->term);
    pthread_mutex_destroy(&replica->lock);
    free(replica);
}

static void set_hooks(replica_t *replica, replica_hooks_t hooks)
{
    pthread_mutex_lock(&replica->lock);
    replica->hooks = hooks;
    pthread_mutex_unlock(&replica->lock);
}

void replica_attach(replica_t *replica, const replica_hooks_t *hooks)
{
    set_hooks(replica, *hooks);
    replica_wake(replica);
}

void replica_detach(replica_t *replica)
{
    set_hooks(replica, (replica_hooks_t){0});
}

void replica_wake(replica_t *replica)
{
    pthread_mutex_lock(&replica->lock);
    if (replica->hooks.wake) {
        replica->hooks.wake(replica->hooks.context);
    }
    pthread_mutex_unlock(&replica->lock);
}

static void observe(replica_t *replica, const event_t *event)
{
    if (replica->hooks.observe) {
        replica->hooks.observe(replica->hooks.context, replica->term, event);
    }
}

static int apply(replica_t *replica, batch_t *batch)
{
    parcel_t *parcel = &batch->parcels[replica->number];
    if (parcel->term) {
        term_t *old = replica->term;
        replica->term = parcel->term;
        parcel->term = old;
        observe(replica, NULL);
        return 0;
    }
    if (!replica->stalled) {
        replica->resume = batch->news.first;
    }
    /* The decider has applied these to the same state, so only memory can be lacking. */
    for (; replica->resume; replica->resume = replica->resume->next) {
        if (term_apply(replica->term, replica->resume) != APPLY_OK) {
            return -1;
        }
        observe(replica, replica->resume);
    }
    return term_link(replica->term);
}

term_t *replica_read(replica_t *replica)
{
    for (batch_t *batch; (batch = replica->applied->next); replica->applied = batch) {
        replica->stalled = apply(replica, batch) < 0;
        if (replica->stalled) {
            return NULL;
        }
        commands_t *commands = &batch->parcels[replica->number].commands;
        for (command_t *command; (command = commands_pop(commands));) {
            commands_push(&replica->finished, command);
        }
    }
    return replica->term;
}

void replica_pump(replica_t *replica)
{
    /* Barriers are taken first, so that the read below includes all that they waited for. */
    pthread_mutex_lock(&replica->lock);
    for (command_t *barrier; (barrier = commands_pop(&replica->barriers));) {
        commands_push(&replica->finished, barrier);
    }
    pthread_mutex_unlock(&replica->lock);
    if (!replica_read(replica)) {
        return;
    }
    /* Only these are completed now. A `done` may submit and read, and the loop must get a turn. */
    batch_t *reached = replica->applied;
    commands_t ready = commands_take(&replica->finished);
    for (command_t *command; (command = commands_pop(&ready));) {
        if (replica->stalled) {
            commands_push(&replica->finished, command);
            continue;
        }
        outcome_t outcome = command->outcome;
        outcome.term = replica->term;
        replica->outstanding--;
        command->done(command, &outcome);
    }
    if (!replica->stalled) {
        replica->passed = reached;
    }
}

int replica_submit(replica_t *replica, command_t *command)
{
    decider_t *decider = replica->decider;
    command->replica = replica;
    pthread_mutex_lock(&decider->lock);
    bool full = decider->stats.queue_depth >= DECIDER_QUEUE_LIMIT;
    bool first = !decider->queue.first;
    if (full) {
        decider->stats.rejections++;
    } else {
        commands_push(&decider->queue, command);
        decider->stats.queue_depth++;
        replica->outstanding++;
    }
    pthread_mutex_unlock(&decider->lock);
    if (first) {
        pthread_cond_signal(&decider->work);
    }
    return full ? -1 : 0;
}

int replica_barrier(replica_t *replica, command_t *command)
{
    decider_t *decider = replica->decider;
    if (decider->away) {
        return -1;
    }
    command->replica = replica;
    replica->outstanding++;
    pthread_mutex_lock(&decider->lock);
    bool first = !decider->barriers.first;
    commands_push(&decider->barriers, command);
    pthread_mutex_unlock(&decider->lock);
    if (first) {
        watcher_ring(decider);
    }
    return 0;
}

size_t replica_outstanding(const replica_t *replica)
{
    return replica->outstanding;
}
