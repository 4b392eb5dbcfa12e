/* A loop's side of the protocol in threads.h. */
#include <assert.h>
#include <stdlib.h>

#include "registry/journal/threads.h"

replica_t *replica_create(decider_t *decider)
{
    assert(decider->thread_count == 0);
    replica_t *replica = malloc(sizeof *replica);
    term_t *term = replica ? term_clone(decider->writer.term) : NULL;
    if (!term) {
        free(replica);
        return NULL;
    }
    *replica = (replica_t){
        .term = term,
        .applied = decider->newest,
        .oldest_needed = decider->newest,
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

static void observe(replica_t *replica, const event_t *event)
{
    if (replica->hooks.observe) {
        replica->hooks.observe(replica->hooks.context, replica->term, event);
    }
}

static int apply(replica_t *replica, batch_t *batch)
{
    assert(replica->number < batch->part_count);
    batch_part_t *part = &batch->parts[replica->number];
    if (part->term) {
        term_t *old = replica->term;
        replica->term = part->term;
        part->term = old;
        observe(replica, NULL);
        return 0;
    }
    assert(!batch->committed.restarted);
    if (!replica->stalled) {
        assert(replica->term->seq == replica->applied->seq);
        replica->resume = batch->committed.first;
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
        assert(replica->term->seq == batch->seq);
        command_queue_t *commands = &batch->parts[replica->number].commands;
        for (command_t *command; (command = command_queue_pop(commands));) {
            command_queue_push(&replica->finished, command);
        }
    }
    return replica->term;
}

void replica_pump(replica_t *replica)
{
    /* Barriers are taken first, so that the read below includes all that they waited for. */
    pthread_mutex_lock(&replica->lock);
    for (command_t *barrier; (barrier = command_queue_pop(&replica->barriers));) {
        command_queue_push(&replica->finished, barrier);
    }
    pthread_mutex_unlock(&replica->lock);
    if (!replica_read(replica)) {
        return;
    }
    /* Only these are completed now. A `done` may submit and read, and the loop must get a turn. */
    batch_t *reached = replica->applied;
    command_queue_t ready = command_queue_take(&replica->finished);
    for (command_t *command; (command = command_queue_pop(&ready));) {
        /* An earlier `done` may have read, and left the term in the middle of a change. */
        if (replica->stalled) {
            command_queue_push(&replica->finished, command);
            continue;
        }
        outcome_t outcome = command->outcome;
        outcome.term = replica->term;
        assert(command->replica == replica && replica->outstanding > 0);
        assert((outcome.status == OUTCOME_DECIDED) == (outcome.verdict != VERDICT_FAILED));
        replica->outstanding--;
        mmpool_t *pool = command->pool;
        command->pool = NULL;
        command->done(command, &outcome);
        mmpool_destroy(pool);
    }
    /* Not `applied`: a `done` that read may have moved it past outcomes that are still waiting. */
    if (!replica->stalled) {
        replica->oldest_needed = reached;
    }
}

void replica_flush(replica_t *replica)
{
    decider_t *decider = replica->decider;
    if (replica->has_barriers) {
        replica->has_barriers = false;
        watcher_wake(decider);
    }
    if (replica->has_commands) {
        replica->has_commands = false;
        pthread_mutex_lock(&decider->lock);
        decider->called = decider->queue.first != NULL;
        pthread_mutex_unlock(&decider->lock);
        pthread_cond_signal(&decider->work);
    }
}

static int submit_dry_run(replica_t *replica, command_t *command)
{
    decider_t *decider = replica->decider;
    pthread_mutex_lock(&decider->lock);
    bool full = decider->dry_run_count >= DECIDER_DRY_RUN_LIMIT;
    if (full) {
        decider->stats.rejections++;
    } else {
        command_queue_push(&decider->dry_runs, command);
        decider->dry_run_count++;
        replica->outstanding++;
        pthread_cond_signal(&decider->rehearse);
    }
    pthread_mutex_unlock(&decider->lock);
    return full ? -1 : 0;
}

int replica_submit(replica_t *replica, command_t *command)
{
    decider_t *decider = replica->decider;
    command->replica = replica;
    if (command->dry_run) {
        return submit_dry_run(replica, command);
    }
    pthread_mutex_lock(&decider->lock);
    bool full = decider->stats.queue_depth >= DECIDER_QUEUE_LIMIT;
    assert(!decider->queue.first == (decider->stats.queue_depth == 0));
    if (full) {
        decider->stats.rejections++;
    } else {
        command_queue_push(&decider->queue, command);
        decider->stats.queue_depth++;
        replica->outstanding++;
    }
    pthread_mutex_unlock(&decider->lock);
    replica->has_commands = true;
    if (!replica->hooks.flushes) {
        replica_flush(replica);
    }
    return full ? -1 : 0;
}

int replica_barrier(replica_t *replica, command_t *command)
{
    decider_t *decider = replica->decider;
    if (decider->unreachable) {
        return -1;
    }
    command->replica = replica;
    command->dry_run = false;
    replica->outstanding++;
    pthread_mutex_lock(&decider->lock);
    command_queue_push(&decider->barriers, command);
    pthread_mutex_unlock(&decider->lock);
    replica->has_barriers = true;
    if (!replica->hooks.flushes) {
        replica_flush(replica);
    }
    return 0;
}

size_t replica_outstanding(const replica_t *replica)
{
    return replica->outstanding;
}
