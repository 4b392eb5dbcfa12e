/* The watcher's thread has a connection of its own, so that it is never behind a lock or a commit.
 * It tells the decider when others have written, knows whether the database is there, and answers
 * barriers. */
#include <poll.h>
#include <sys/eventfd.h>

#include "registry/journal/clock.h"
#include "registry/journal/threads.h"

#define BARRIER_PATIENCE_MS 1000

/* Call with the lock held. */
static void tell_decider(decider_t *decider, int64_t seq)
{
    if (seq > decider->stats.seq && seq > decider->stored_seq) {
        decider->stored_seq = seq;
        pthread_cond_signal(&decider->work);
    }
}

static void answer(command_queue_t barriers, bool current)
{
    for (command_t *barrier; (barrier = command_queue_pop(&barriers));) {
        replica_t *replica = barrier->replica;
        /* A dry run has its outcome, which stands even if the replica is a little behind it. */
        if (!barrier->dry_run) {
            barrier->outcome = current ? (outcome_t){0} : outcome_failed(OUTCOME_UNAVAILABLE);
        }
        pthread_mutex_lock(&replica->lock);
        bool first = !replica->barriers.first;
        command_queue_push(&replica->barriers, barrier);
        pthread_mutex_unlock(&replica->lock);
        if (first) {
            replica_wake(replica);
        }
    }
}

/* Reads the head for the barriers that are waiting now, and answers them once it is published.
 * Returns it, or 0 if the database is away. */
static int64_t check_head(decider_t *decider)
{
    store_t *store = decider->watcher_store;
    /* A barrier that arrives during the query may need a later head, so it waits for the next. */
    pthread_mutex_lock(&decider->lock);
    command_queue_t barriers = command_queue_take(&decider->barriers);
    const int64_t known = decider->stats.seq;
    pthread_mutex_unlock(&decider->lock);

    const uint64_t connections = store->connections;
    int64_t head;
    bool unreachable = store->driver->head(store, &head) < 0;
    /* What ended this connection may have ended the writer's too, and without a word. */
    if (store->connections != connections) {
        decider->writer_store->suspect = true;
    }
    if (unreachable != decider->unreachable) {
        decider_log(decider, store, unreachable ? NULL : "the database is back");
        decider->unreachable = unreachable;
    }
    bool current = !unreachable;
    if (current) {
        const int64_t deadline = monotonic_ms() + BARRIER_PATIENCE_MS;
        pthread_mutex_lock(&decider->lock);
        /* After a failover the journal may be another one, whatever its length. */
        tell_decider(decider, head < known || store->connections != connections ? INT64_MAX : head);
        while (barriers.first && decider->stats.seq < head && !decider->stopping &&
               decider_wait(decider, &decider->published, deadline) == 0) {
        }
        current = decider->stats.seq >= head;
        pthread_mutex_unlock(&decider->lock);
    }
    answer(barriers, current);
    return unreachable ? 0 : head;
}

/* Passes on announcements until a barrier arrives or it is time to look anyway. */
static void wait_and_listen(decider_t *decider, bool growing)
{
    store_t *store = decider->watcher_store;
    int64_t deadline = monotonic_ms() + store->driver->poll_ms;
    struct pollfd watched[] = {{.fd = decider->watcher_wakeup, .events = POLLIN},
                               {.fd = -1, .events = POLLIN}};
    for (int64_t left; (left = deadline - monotonic_ms()) > 0;) {
        if (store->driver->listen) {
            int64_t announced = 0;
            watched[1].fd = store->driver->listen(store, &announced);
            pthread_mutex_lock(&decider->lock);
            tell_decider(decider, announced);
            pthread_mutex_unlock(&decider->lock);
            growing |= announced > 0;
        }
        if (growing && left > STORE_BUSY_POLL_MS) {
            deadline -= left - STORE_BUSY_POLL_MS;
            left = STORE_BUSY_POLL_MS;
        }
        if (poll(watched, 2, (int)left) > 0 && watched[0].revents) {
            eventfd_t wakeups;
            eventfd_read(decider->watcher_wakeup, &wakeups);
            return;
        }
    }
}

void *watcher_main(void *argument)
{
    decider_t *decider = argument;
    for (int64_t head = 0; !decider->stopping;) {
        const int64_t before = head;
        head = check_head(decider);
        /* Nothing else would make an idle loop try again for the memory that it lacked. */
        for (replica_t *replica = decider->replicas; replica; replica = replica->next) {
            if (replica->stalled) {
                replica_wake(replica);
            }
        }
        wait_and_listen(decider, head != before);
    }
    return NULL;
}
