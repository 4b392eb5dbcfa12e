#include "registry/journal/replay.h"

typedef struct {
    store_t *store;
    mmpool_t *pool;
    event_visitor_t visit;
    void *context;
} decoder_t;

typedef struct {
    store_t *store;
    term_t *term;
    int64_t time;
    replay_check_t check;
    void *context;
} loader_t;

int row_from_event(store_t *store, const event_t *event, mmpool_t *pool, journal_row_t *row)
{
    *row = (journal_row_t){
        .seq = event->seq,
        .time = event->time,
        .number = event->number,
        .actor = event->actor,
        .kind = event_kind_name(event->kind),
        .student = event->student,
        .section = event->section,
        .name = event->name,
    };
    return event_encode(event, pool, &row->detail) < 0 ? store_fail_memory(store) : 0;
}

static int decode_row(void *context, const journal_row_t *row)
{
    decoder_t *decoder = context;
    event_t event = {
        .seq = row->seq,
        .time = row->time,
        .number = row->number,
        .actor = row->actor,
        .kind = row->kind ? event_kind_named(row->kind) : EVENT_KIND_COUNT,
        .student = row->student,
        .section = row->section,
        .name = row->name,
    };
    if (event.kind == EVENT_KIND_COUNT) {
        return store_fail_event(decoder->store, row->seq, "its kind is unknown");
    }
    parse_status_t status = event_decode(&event, row->detail, decoder->pool);
    if (status == PARSE_NO_MEMORY) {
        return store_fail_memory(decoder->store);
    }
    if (status != PARSE_OK || !event.actor || !event_is_whole(&event)) {
        return store_fail_event(decoder->store, row->seq, "it cannot be read");
    }
    int result = decoder->visit(decoder->context, &event);
    if (event.record) {
        mmpool_reset(decoder->pool);
    }
    return result;
}

int replay_scan(store_t *store, const store_query_t *query, event_visitor_t visit, void *context)
{
    decoder_t decoder = {store, mmpool_create(), visit, context};
    if (!decoder.pool) {
        return store_fail_memory(store);
    }
    int result = store->driver->scan(store, query, decode_row, &decoder);
    mmpool_destroy(decoder.pool);
    return result;
}

int replay_apply(store_t *store, term_t *term, const event_t *event)
{
    if (event->seq != term->seq + 1) {
        return store_fail_event(store, term->seq + 1, "it is missing");
    }
    switch (term_apply(term, event)) {
    case APPLY_OK:
        return 0;
    case APPLY_NO_MEMORY:
        return store_fail_memory(store);
    default:
        return store_fail_event(store, event->seq, "it does not fit the events before it");
    }
}

static int load_event(void *context, const event_t *event)
{
    loader_t *loader = context;
    if (loader->check && event->seq == loader->term->seq + 1) {
        const char *fault = loader->check(loader->context, loader->term, event);
        if (fault) {
            return store_fail_event(loader->store, event->seq, fault);
        }
    }
    loader->time = event->time;
    return replay_apply(loader->store, loader->term, event);
}

static int load(loader_t *loader, int64_t before)
{
    if (!loader->term) {
        return store_fail_memory(loader->store);
    }
    if (replay_scan(loader->store, &(store_query_t){.before = before}, load_event, loader) < 0) {
        return -1;
    }
    if (!loader->term->id[0]) {
        return store_fail_damaged(loader->store, "its journal does not start a term");
    }
    return term_link(loader->term) < 0 ? store_fail_memory(loader->store) : 0;
}

term_t *replay_load(store_t *store, int64_t before, int64_t *time, replay_check_t check,
                    void *context)
{
    loader_t loader = {store, term_create(store->secret), 0, check, context};
    if (load(&loader, before) < 0) {
        term_destroy(loader.term);
        return NULL;
    }
    *time = loader.time;
    return loader.term;
}
