/* The keeper's thread brings the recap and the history index up to date. It reads the journal as
 * the command line does, on a connection that lasts for one visit. */
#include <stdio.h>

#include "registry/journal/clock.h"
#include "registry/journal/history.h"
#include "registry/journal/recap.h"
#include "registry/journal/replay.h"
#include "registry/journal/threads.h"

#define LOOK_MS 500
#define REVISIT_MS 30000
#define SETTLE_MS 100

/* A visit costs as much as a start-up, so it waits for a rush, an import or a draw to be over: for
 * this long without an event, or else until REVISIT_MS have passed since the last. */
#define LULL_MS 3000

/* A recap is due when the events after it number this many, and this share of its own. */
#define LEAST_EVENTS 1000
#define RUNNING_SHARE 2
#define STOPPING_SHARE 20

/* It then rests this many times as long as it worked, so a rush loses little to it. */
#define REST_FACTOR 20

static int renew_recap(const decider_t *decider, store_t *store, int64_t share)
{
    recap_t recap;
    int64_t head, id, time;
    if (recap_find(store, &recap) < 0 || store->driver->head(store, &head) < 0) {
        return -1;
    }
    if (recap.id == decider->spoilt_recap) {
        recap = (recap_t){0};
    }
    if (head - recap.seq < LEAST_EVENTS || head - recap.seq < recap.events / share) {
        return 0;
    }
    term_t *term = recap_claim(store, &id) < 0 ? NULL : replay_load(store, 0, &time, NULL, NULL);
    int result = term ? recap_save(store, id, term, time) : -1;
    term_destroy(term);
    return result;
}

/* Logs the first of a run of failures. */
static void note(decider_t *decider, const store_t *store, int result, const char *cache,
                 bool *failing)
{
    if (result < 0 && !*failing && decider->log) {
        char line[sizeof store->error.text + 80];
        snprintf(line, sizeof line, "the %s, which is only a cache, was not updated: %s", cache,
                 store->error.text);
        decider->log(line);
    }
    *failing = result < 0;
}

/* Returns the last seq published, or 0 when it is time to stop. */
static int64_t pause_for(decider_t *decider, int64_t ms)
{
    const int64_t deadline = monotonic_ms() + ms;
    pthread_mutex_lock(&decider->lock);
    while (!decider->stopping && decider_wait(decider, &decider->keep, deadline) == 0) {
    }
    const int64_t seq = decider->stopping ? 0 : decider->stats.seq;
    pthread_mutex_unlock(&decider->lock);
    return seq;
}

/* A new connection cannot tell that SQLite's files were swapped just before it was made, and must
 * not write if they were. The watcher can, given a moment. */
static store_t *connect_if_ready(decider_t *decider)
{
    store_error_t error;
    store_t *store = decider_is_ready(decider) ? store_open(decider->location, &error) : NULL;
    if (store && (pause_for(decider, SETTLE_MS) == 0 || !decider_is_ready(decider))) {
        store_close(store);
        return NULL;
    }
    return store;
}

void *keeper_main(void *argument)
{
    decider_t *decider = argument;
    /* A server that is restarted in a rush must wait it out as well. */
    int64_t latest = pause_for(decider, 0), revisit_at = monotonic_ms() + REVISIT_MS;
    int64_t seen = 0, lull_at = 0, rested_at = 0;
    bool index_failing = false, recap_failing = false;
    for (int64_t seq; (seq = pause_for(decider, LOOK_MS)) > 0;) {
        const int64_t now = monotonic_ms();
        lull_at = seq != latest ? now + LULL_MS : lull_at;
        latest = seq;
        /* In a short journal nothing is due, and the first burst is to be waited out too. */
        revisit_at = seq < HISTORY_BLOCK ? now + REVISIT_MS : revisit_at;
        bool has_grown = seq / HISTORY_BLOCK != seen / HISTORY_BLOCK;
        bool wanted = (has_grown && now >= lull_at) || now >= revisit_at;
        store_t *store = seq >= HISTORY_BLOCK && wanted ? connect_if_ready(decider) : NULL;
        if (!store) {
            continue;
        }
        store->hurry = &decider->stopping;
        const int64_t start = monotonic_ms();
        if (start >= rested_at) {
            note(decider, store, renew_recap(decider, store, RUNNING_SHARE), "recap",
                 &recap_failing);
            const int64_t end = monotonic_ms();
            rested_at = end + (end - start - store->waited_ms) * REST_FACTOR;
        }
        note(decider, store, history_extend(store, &decider->stopping), "history index",
             &index_failing);
        store_close(store);
        seen = seq;
        revisit_at = monotonic_ms() + REVISIT_MS;
    }
    return NULL;
}

void keeper_finish(decider_t *decider)
{
    store_t *store = decider->writer.store;
    bool failing = false;
    if (decider->writer.seq >= LEAST_EVENTS && decider_is_ready(decider)) {
        note(decider, store, renew_recap(decider, store, STOPPING_SHARE), "recap", &failing);
    }
}
