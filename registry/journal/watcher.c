/* The watcher's thread has a connection of its own, so that it is never behind a lock or a commit.
 * It tells the decider when others have written, knows whether the database is there, and answers
 * barriers. */
#include <poll.h>
#include <sys/eventfd.h>

#include "registry/journal/threads.h"

#define BARRIER_PATIENCE_MS 1000

void watcher_ring(const decider_t *decider)
{
    eventfd_write(decider->doorbell, 1);
}

/* Call with the lock held. */
static void tell_decider(decider_t *decider, int64_t seq)
{
    if (seq > decider->stats.seq && seq > decider->heard) {
        decider->heard = seq;
        pthread_cond_signal(&decider->work);
    }
}

static void answer(commands_t barriers, bool current)
{
    for (command_t *barrier; (barrier = commands_pop(&barriers));) {
        replica_t *replica = barrier->replica;
        barrier->outcome = current ? (outcome_t){0} : outcome_failed(OUTCOME_UNAVAILABLE);
        pthread_mutex_lock(&replica->lock);
        bool first = !replica->barriers.first;
        commands_push(&replica->barriers, barrier);
        pthread_mutex_unlock(&replica->lock);
        if (first) {
            replica_wake(replica);
        }
    }
}

/* Reads the head for the barriers that are waiting now, and answers them once it is published. */
static void look(decider_t *decider)
{
    store_t *store = decider->lookout;
    pthread_mutex_lock(&decider->lock);
    commands_t barriers = commands_take(&decider->barriers);
    const int64_t known = decider->stats.seq;
    pthread_mutex_unlock(&decider->lock);

    const uint64_t connections = store->connections;
    int64_t head;
    bool away = store->driver->head(store, &head) < 0;
    if (away != decider->away) {
        decider_log(decider, store, away ? NULL : "the database is back");
        decider->away = away;
    }
    bool current = !away;
    if (current) {
        const int64_t deadline = monotonic_ms() + BARRIER_PATIENCE_MS;
        pthread_mutex_lock(&decider->lock);
        /* After a failover the journal may be another one, whatever its length. */
        tell_decider(decider, head < known || store->connections != connections ? INT64_MAX : head);
        while (barriers.first && decider->stats.seq < head && !decider->stopping &&
               decider_wait(decider, &decider->published, deadline)) {
        }
        current = decider->stats.seq >= head;
        pthread_mutex_unlock(&decider->lock);
    }
    answer(barriers, current);
}

/* Passes on announcements until a barrier arrives or it is time to look anyway. */
static void wait_and_listen(decider_t *decider)
{
    store_t *store = decider->lookout;
    const int64_t deadline = monotonic_ms() + store->driver->poll_ms;
    struct pollfd watched[] = {{.fd = decider->doorbell, .events = POLLIN},
                               {.fd = -1, .events = POLLIN}};
    for (int64_t left; (left = deadline - monotonic_ms()) > 0;) {
        if (store->driver->listen) {
            int64_t announced = 0;
            watched[1].fd = store->driver->listen(store, &announced);
            pthread_mutex_lock(&decider->lock);
            tell_decider(decider, announced);
            pthread_mutex_unlock(&decider->lock);
        }
        if (poll(watched, 2, (int)left) > 0 && watched[0].revents) {
            eventfd_t rings;
            eventfd_read(decider->doorbell, &rings);
            return;
        }
    }
}

void *watcher_main(void *argument)
{
    decider_t *decider = argument;
    while (!decider->stopping) {
        look(decider);
        for (replica_t *replica = decider->replicas; replica; replica = replica->next) {
            if (replica->stalled) {
                replica_wake(replica);
            }
        }
        wait_and_listen(decider);
    }
    return NULL;
}
