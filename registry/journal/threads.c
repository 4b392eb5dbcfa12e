/* How the threads wait for and wake one another, log, and tell how they fare. */
#include "registry/journal/threads.h"

#include <stdio.h>
#include <sys/eventfd.h>

#include "registry/journal/clock.h"

/* A server that is sent no writes cannot show that it has recovered, so a failure expires. */
#define UNREADY_MS 2000

bool decider_is_ready(decider_t *decider)
{
    return !decider->unreachable && !decider->unwritable &&
           monotonic_ms() - decider->failed_at >= UNREADY_MS;
}

int decider_wait(decider_t *decider, pthread_cond_t *condition, int64_t deadline)
{
    struct timespec until = {deadline / 1000, deadline % 1000 * 1000000};
    return pthread_cond_clockwait(condition, &decider->lock, CLOCK_MONOTONIC, &until) ? -1 : 0;
}

void decider_log(const decider_t *decider, const store_t *store, const char *message)
{
    char line[sizeof store->error.text];
    if (message) {
        snprintf(line, sizeof line, "%s: %s", store->name, message);
    }
    if (decider->log) {
        decider->log(message ? line : store->error.text);
    }
}

void watcher_wake(const decider_t *decider)
{
    /* This fails only if the counter is full, and then the watcher is awake already. */
    (void)eventfd_write(decider->watcher_wakeup, 1);
}

void replica_wake(replica_t *replica)
{
    /* The lock is held over the call, so that none is under way once replica_detach returns. */
    pthread_mutex_lock(&replica->lock);
    if (replica->hooks.wake) {
        replica->hooks.wake(replica->hooks.context);
    }
    pthread_mutex_unlock(&replica->lock);
}
