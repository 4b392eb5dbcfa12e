#include "registry/journal/erasure.h"

#include <string.h>

#include "registry/journal/recap.h"
#include "registry/journal/replay.h"
#include "registry/model/erase.h"

typedef struct {
    store_t *store;
    mmpool_t *kept, *scratch;
    event_t *changed;
} search_t;

bool erasure_is_among(const event_t *events, size_t count)
{
    for (; count > 0; count--, events = events->next) {
        if (events->kind == EVENT_STUDENT_ERASED) {
            return true;
        }
    }
    return false;
}

static int keep_if_changed(void *context, const event_t *event)
{
    search_t *search = context;
    mmpool_reset(search->scratch);
    event_t *copy = event_copy(event, search->scratch);
    if (copy && !erase_event(copy)) {
        return 0;
    }
    if (!copy || !(copy = event_copy(copy, search->kept))) {
        return store_fail_memory(search->store);
    }
    copy->next = search->changed;
    search->changed = copy;
    return 0;
}

/* No row may be written while a scan is under way, so they are all found first. */
static int rewrite_stored(store_t *store, const char *student)
{
    search_t search = {store, mmpool_create(), mmpool_create(), NULL};
    const store_query_t query = {.student = student};
    int result = search.kept && search.scratch
                     ? replay_scan(store, &query, keep_if_changed, &search)
                     : store_fail_memory(store);
    for (const event_t *event = search.changed; event && result == 0; event = event->next) {
        journal_row_t row;
        result = row_from_event(store, event, search.scratch, &row) < 0
                     ? -1
                     : store->driver->rewrite(store, &row);
    }
    mmpool_destroy(search.kept);
    mmpool_destroy(search.scratch);
    return result;
}

int erasure_rewrite(store_t *store, event_t *events)
{
    for (const event_t *erasure = events; erasure; erasure = erasure->next) {
        if (erasure->kind != EVENT_STUDENT_ERASED) {
            continue;
        }
        if (rewrite_stored(store, erasure->student) < 0 || recap_clear(store) < 0) {
            return -1;
        }
        for (event_t *event = events; event != erasure; event = event->next) {
            if (event->student && strcmp(event->student, erasure->student) == 0) {
                erase_event(event);
            }
        }
    }
    return 0;
}
