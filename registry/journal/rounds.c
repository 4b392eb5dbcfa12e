/* The decider's thread. In each round it follows other writers, takes the queue through one
 * transaction, and publishes the batch. */
#include <assert.h>

#include "registry/journal/clock.h"
#include "registry/journal/threads.h"
#include "registry/model/calendar.h"

/* Applying this many events stalls a loop for some milliseconds. A larger batch goes to the
 * replicas as a finished term. */
#define LARGE_BATCH 20000

#define IDLE_MS 1000
#define PROBE_MS 1000
#define RETRY_MS 500
#define MEMORY_PAUSE_US 10000

const uint64_t decider_batch_bounds[DECIDER_BUCKETS] = {1,  2,   4,   8,   16,   32,
                                                        64, 128, 256, 512, 1024, 4096};
const uint64_t decider_commit_bounds[DECIDER_BUCKETS] = {
    100, 250, 500, 1000, 2500, 5000, 10000, 25000, 50000, 100000, 250000, 1000000};

/* Frees the batches that every replica has finished with. */
static void reclaim(decider_t *decider)
{
    while (decider->oldest != decider->newest) {
        for (replica_t *replica = decider->replicas; replica; replica = replica->next) {
            if (replica->oldest_needed == decider->oldest) {
                return;
            }
        }
        batch_t *batch = decider->oldest;
        assert(!batch_has_commands(batch));
        decider->oldest = batch->next;
        batch_destroy(batch);
    }
}

static void copy_term_for_replicas(decider_t *decider, batch_t *batch, bool needed)
{
    for (size_t i = 0; decider->writer.term && i < decider->replica_count; i++) {
        /* The events will do instead, unless the journal restarted or was rewritten. */
        while (!(batch->parts[i].term = term_clone(decider->writer.term)) && needed &&
               !decider->stopping) {
            sleep_us(MEMORY_PAUSE_US);
        }
    }
}

/* From here on the loops may be reading the batch. */
static void extend(decider_t *decider, batch_t *batch)
{
    batch->seq = decider->writer.seq;
    assert(!batch->next && !decider->newest->next);
    assert(batch->part_count == decider->replica_count);
    assert(batch->committed.restarted || batch_follows(batch, decider->newest->seq));
    decider->newest->next = batch;
    decider->newest = batch;
}

static void publish(decider_t *decider, batch_t *batch, bool has_commands)
{
    const committed_t *committed = &batch->committed;
    writer_refresh(&decider->writer, &batch->committed);
    const bool whole = committed->restarted || committed->rewritten;
    assert(has_commands == batch_has_commands(batch));
    /* The decider's term may be copied for the replicas, so it must hold nothing uncommitted. */
    assert(!decider->writer.term || decider->writer.term->seq == decider->writer.seq);
    if (committed->count == 0 && !whole && !has_commands) {
        batch_destroy(batch);
        return;
    }
    bool large = whole || committed->count > LARGE_BATCH;
    if (large) {
        copy_term_for_replicas(decider, batch, whole);
    }
    extend(decider, batch);
    /* The newest batch is never freed, and this one is worth freeing. */
    batch_t *empty = large ? batch_create(decider->replica_count) : NULL;
    if (empty) {
        extend(decider, empty);
    }
    /* Only now that the batch is in the list may the watcher let barriers through. */
    pthread_mutex_lock(&decider->lock);
    decider->stats.seq = decider->writer.seq;
    pthread_cond_signal(&decider->published);
    if (committed->rewritten) {
        decider->erased = true;
        pthread_cond_signal(&decider->rehearse);
    }
    pthread_mutex_unlock(&decider->lock);
    for (replica_t *replica = decider->replicas; replica; replica = replica->next) {
        replica_wake(replica);
    }
}

static void note_failure(decider_t *decider)
{
    /* One line for an outage, and the watcher has written it if the database is unreachable. */
    if (!decider->failing && !decider->unreachable && !decider->unwritable) {
        decider_log(decider, decider->writer.store, NULL);
    }
    decider->failing = true;
    decider->failed_at = monotonic_ms();
}

void decider_probe(decider_t *decider)
{
    writer_t *writer = &decider->writer;
    store_t *store = writer->store;
    bool unwritable =
        store->driver->probe(store) < 0 || (writer->term && writer_check_zone(writer) < 0);
    if (unwritable != decider->unwritable && !decider->failing && !decider->unreachable) {
        decider_log(decider, store, unwritable ? NULL : "ready to write again");
    }
    decider->unwritable = unwritable;
    decider->probed_at = monotonic_ms();
}

static void observe(decider_histogram_t *histogram, const uint64_t *bounds, uint64_t value)
{
    histogram->count++;
    histogram->sum += value;
    for (size_t i = 0; i < DECIDER_BUCKETS; i++) {
        if (value <= bounds[i]) {
            histogram->buckets[i]++;
            return;
        }
    }
}

static outcome_status_t commit(decider_t *decider, batch_t *batch, uint64_t commands)
{
    const uint64_t events = decider->writer.draft.event_count;
    const int64_t start = monotonic_us();
    commit_status_t status = writer_commit(&decider->writer, &batch->committed);
    if (status != COMMIT_DONE) {
        return status == COMMIT_IN_DOUBT ? OUTCOME_IN_DOUBT : OUTCOME_UNAVAILABLE;
    }
    /* Nothing was written, which shows neither that writing works nor how long it takes. */
    if (events == 0) {
        return OUTCOME_DECIDED;
    }
    decider->unwritable = false;
    if (decider->failing) {
        decider->failing = false;
        decider->failed_at = NEVER_FAILED;
        decider_log(decider, decider->writer.store, "writing again");
    }
    pthread_mutex_lock(&decider->lock);
    observe(&decider->stats.batch_size, decider_batch_bounds, commands);
    observe(&decider->stats.commit_time, decider_commit_bounds, (uint64_t)(monotonic_us() - start));
    decider->stats.events += events;
    pthread_mutex_unlock(&decider->lock);
    return OUTCOME_DECIDED;
}

static command_queue_t take_queue(decider_t *decider, uint64_t *count)
{
    pthread_mutex_lock(&decider->lock);
    *count = decider->stats.queue_depth;
    decider->stats.queue_depth = 0;
    decider->called = false;
    command_queue_t commands = command_queue_take(&decider->queue);
    pthread_mutex_unlock(&decider->lock);
    return commands;
}

/* The queue is taken once the lock is held, so a wait for the lock only makes the batch larger. */
static int transact(decider_t *decider, batch_t *batch)
{
    writer_t *writer = &decider->writer;
    bool locked = writer_lock(writer, &batch->committed) == 0;
    if (locked && writer_check_zone(writer) < 0) {
        writer->store->driver->unlock(writer->store);
        locked = false;
    }
    uint64_t count;
    command_queue_t commands = take_queue(decider, &count);
    outcome_status_t status = OUTCOME_UNAVAILABLE;
    if (locked && writer_decide(writer, &batch->committed, commands.first) == 0) {
        status = commit(decider, batch, count);
    }
    if (status != OUTCOME_DECIDED) {
        note_failure(decider);
        pthread_mutex_lock(&decider->lock);
        decider->stats.failures++;
        pthread_mutex_unlock(&decider->lock);
    }
    for (command_t *command; (command = command_queue_pop(&commands));) {
        /* Refusals fail too: they were judged against events that may never be stored. */
        if (status != OUTCOME_DECIDED) {
            command->outcome = outcome_failed(status);
        }
        assert(command->replica->number < batch->part_count);
        command_queue_push(&batch->parts[command->replica->number].commands, command);
    }
    /* Even after a failure: the commands need their answers, and others' events may be here. */
    publish(decider, batch, count > 0);
    return status == OUTCOME_DECIDED ? 0 : -1;
}

static void follow(decider_t *decider, batch_t *batch)
{
    if (writer_follow(&decider->writer, &batch->committed) < 0) {
        note_failure(decider);
    } else if (batch->committed.restarted) {
        decider_log(decider, decider->writer.store,
                    "the journal lost events that it had committed; serving what it now holds");
    }
    publish(decider, batch, false);
}

/* Milliseconds until there is work that nobody asks for: timed work, or recovery from a failure. */
static int64_t idle_time(decider_t *decider, int64_t retry_at)
{
    writer_t *writer = &decider->writer;
    int64_t idle = writer->term ? agenda_due(&writer->agenda, writer->term) - calendar_now() : 0;
    int64_t pause = retry_at - monotonic_ms();
    return idle > pause ? idle : pause;
}

/* Returns whether commands are queued, and says whether the journal is known to have moved on. */
static bool await_work(decider_t *decider, int64_t idle, bool *behind)
{
    const int64_t deadline = monotonic_ms() + (idle < 0 ? 0 : idle < IDLE_MS ? idle : IDLE_MS);
    pthread_mutex_lock(&decider->lock);
    while (!decider->called && decider->stored_seq <= decider->writer.seq && !decider->stopping &&
           decider_wait(decider, &decider->work, deadline) == 0) {
    }
    bool queued = decider->called;
    *behind = decider->stored_seq > decider->writer.seq;
    decider->stored_seq = 0;
    pthread_mutex_unlock(&decider->lock);
    return queued;
}

/* Without a batch no command can be answered, even to refuse it. */
static batch_t *await_batch(decider_t *decider)
{
    batch_t *batch = NULL;
    while (!decider->stopping && !(batch = batch_create(decider->replica_count))) {
        sleep_us(MEMORY_PAUSE_US);
    }
    return batch;
}

void *decider_main(void *argument)
{
    decider_t *decider = argument;
    int64_t retry_at = 0;
    while (!decider->stopping) {
        bool behind;
        bool queued = await_work(decider, idle_time(decider, retry_at), &behind);
        bool wanted = queued || idle_time(decider, retry_at) <= 0;
        batch_t *batch;
        /* Others' events go out first, so that barriers do not share the wait for the write lock.
         * A term that was thrown away is also replayed here, where no other writer waits for it. */
        if ((behind || (wanted && !decider->writer.term)) && (batch = await_batch(decider))) {
            follow(decider, batch);
        }
        if (wanted && (batch = await_batch(decider))) {
            retry_at = transact(decider, batch) < 0 ? monotonic_ms() + RETRY_MS : 0;
        }
        /* A round with commands has just tried the connection itself. */
        if (!queued && !decider->stopping && monotonic_ms() - decider->probed_at >= PROBE_MS) {
            decider_probe(decider);
        }
        reclaim(decider);
    }
    return NULL;
}
