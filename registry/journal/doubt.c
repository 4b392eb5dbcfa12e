#include "registry/journal/doubt.h"

#include <string.h>

#include "registry/journal/clock.h"
#include "registry/journal/replay.h"

/* How long to wait for the database to come back and say whether a commit took place. */
#define DOUBT_PATIENCE_MS 10000
#define DOUBT_PAUSE_US 100000

typedef struct {
    store_t *store;
    mmpool_t *pool;
    const event_t *expected;
} comparison_t;

static bool same_text(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* Rows with our numbers may be another writer's, so all of each is compared. */
static int compare_row(void *context, const journal_row_t *stored)
{
    comparison_t *comparison = context;
    journal_row_t ours;
    mmpool_reset(comparison->pool);
    if (row_from_event(comparison->store, comparison->expected, comparison->pool, &ours) < 0) {
        return -1;
    }
    if (ours.seq != stored->seq || ours.time != stored->time || ours.number != stored->number ||
        !same_text(ours.actor, stored->actor) || !same_text(ours.kind, stored->kind) ||
        !same_text(ours.student, stored->student) || !same_text(ours.section, stored->section) ||
        !same_text(ours.name, stored->name) || !same_text(ours.detail, stored->detail)) {
        return 1;
    }
    comparison->expected = comparison->expected->next;
    return comparison->expected == NULL;
}

/* Getting the lock shows that the transaction in question has ended, one way or the other. Its rows
 * may still be on the primary alone, until a commit after them has waited for the standby. */
static commit_status_t ask(store_t *store, const event_t *events, mmpool_t *scratch)
{
    int64_t head;
    if (store->driver->lock(store, &head) < 0) {
        return COMMIT_IN_DOUBT;
    }
    comparison_t comparison = {store, scratch, events};
    const store_query_t query = {.after = events->seq - 1};
    int result = store->driver->scan(store, &query, compare_row, &comparison);
    if (result < 0 || comparison.expected) {
        store->driver->unlock(store);
        return result < 0 ? COMMIT_IN_DOUBT : COMMIT_FAILED;
    }
    return store->driver->commit(store) == COMMIT_DONE ? COMMIT_DONE : COMMIT_IN_DOUBT;
}

commit_status_t doubt_resolve(store_t *store, const event_t *events, mmpool_t *scratch)
{
    const store_error_t cause = store->error;
    for (int64_t deadline = monotonic_ms() + DOUBT_PATIENCE_MS; monotonic_ms() < deadline;) {
        commit_status_t status = ask(store, events, scratch);
        if (status != COMMIT_IN_DOUBT) {
            store->error = cause;
            return status;
        }
        sleep_us(DOUBT_PAUSE_US);
    }
    store_fail(store, "the connection was lost during a commit, or the standby did not confirm it; "
                      "it may or may not have taken place");
    return COMMIT_IN_DOUBT;
}
