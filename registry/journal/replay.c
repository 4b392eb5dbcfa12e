#include "registry/journal/replay.h"

#include <string.h>

#include "registry/journal/recap.h"
#include "registry/model/recap_text.h"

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
    const atomic_bool *abandoned;
    bool met_erasure;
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

/* Calling a newer release's event damage would have the registrar restore a backup, and lose the
 * term's latest seats for nothing. */
static int fail_to_decode(const decoder_t *decoder, const journal_row_t *row, event_kind_t kind)
{
    if (kind == EVENT_KIND_COUNT && row->kind) {
        return store_fail_unknown(decoder->store, row->seq, "kind", row->kind);
    }
    const record_type_t *type = row->kind && row->detail ? event_record_type(kind) : NULL;
    json_t *object;
    const char *error;
    parse_status_t status =
        type ? json_parse(decoder->pool, row->detail, strlen(row->detail), &object, &error)
             : PARSE_INVALID;
    if (status == PARSE_NO_MEMORY) {
        return store_fail_memory(decoder->store);
    }
    const char *field = status == PARSE_OK ? format_unknown_field(type, object) : NULL;
    return field ? store_fail_unknown(decoder->store, row->seq, "field", field)
                 : store_fail_event(decoder->store, row->seq, "it cannot be read");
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
    parse_status_t status = event_decode(&event, row->detail, decoder->pool);
    if (status == PARSE_NO_MEMORY) {
        return store_fail_memory(decoder->store);
    }
    if (status != PARSE_OK) {
        return fail_to_decode(decoder, row, event.kind);
    }
    int result = decoder->visit(decoder->context, &event);
    if (event.record) {
        mmpool_reset(decoder->pool);
    }
    return result;
}

int replay_row(store_t *store, const journal_row_t *row, mmpool_t *pool, event_visitor_t visit,
               void *context)
{
    return decode_row(&(decoder_t){store, pool, visit, context}, row);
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
    if (loader->abandoned && *loader->abandoned) {
        return store_fail(loader->store, "the reading was given up");
    }
    if (loader->check && event->seq == loader->term->seq + 1) {
        const char *fault = loader->check(loader->context, loader->term, event);
        if (fault) {
            return store_fail_event(loader->store, event->seq, fault);
        }
    }
    loader->time = event->time;
    loader->met_erasure |= event->kind == EVENT_STUDENT_ERASED;
    return replay_apply(loader->store, loader->term, event);
}

static int load(loader_t *loader, int64_t before)
{
    if (!loader->term) {
        return store_fail_memory(loader->store);
    }
    const store_query_t rest = {.after = loader->term->seq, .before = before};
    if (replay_scan(loader->store, &rest, load_event, loader) < 0) {
        return -1;
    }
    if (!loader->term->id[0]) {
        return store_fail_damaged(loader->store, "its journal does not start a term");
    }
    return term_link(loader->term) < 0 ? store_fail_memory(loader->store) : 0;
}

/* Returns 0 with the term loaded, or 1 with none if the journal must be replayed from its start.
 * An erasure after the recap was committed since that was read, and its text is still in it. */
static int load_from_recap(loader_t *loader, int64_t before)
{
    const bool damaged = loader->store->damaged;
    loader->term = recap_load(loader->store, before, &loader->time);
    if (loader->term && load(loader, before) == 0 && !loader->met_erasure) {
        return 0;
    }
    loader->store->damaged = damaged;
    term_destroy(loader->term);
    loader->term = NULL;
    return 1;
}

static term_t *load_term(loader_t *loader, int64_t before)
{
    if (!loader->check && load_from_recap(loader, before) == 0) {
        return loader->term;
    }
    loader->term = term_create(loader->store->secret);
    if (load(loader, before) < 0) {
        term_destroy(loader->term);
        return NULL;
    }
    return loader->term;
}

term_t *replay_load(store_t *store, int64_t before, int64_t *time, replay_check_t check,
                    void *context)
{
    loader_t loader = {.store = store, .check = check, .context = context};
    term_t *term = load_term(&loader, before);
    *time = loader.time;
    return term;
}

int replay_check_recap(store_t *store, const term_t *term)
{
    loader_t loader = {.store = store};
    if (load_from_recap(&loader, term->seq + 1) != 0) {
        return 0;
    }
    char replayed[TERM_DIGEST_SIZE], recapped[TERM_DIGEST_SIZE];
    int result = 0;
    if (recap_text_digest(term, replayed) < 0 || recap_text_digest(loader.term, recapped) < 0) {
        result = store_fail_memory(store);
    } else if (strcmp(replayed, recapped) != 0) {
        result =
            store_fail(store, "the recap differs from the journal, which may have been edited; "
                              "if the journal is right, stop the servers and DROP TABLE recap");
    }
    term_destroy(loader.term);
    return result;
}

term_t *store_load_unless(store_t *store, const atomic_bool *abandoned, store_error_t *error)
{
    loader_t loader = {.store = store, .abandoned = abandoned};
    term_t *term = load_term(&loader, 0);
    if (!term || store_accept_zone(store, term->settings->timezone) < 0) {
        *error = store->error;
        term_destroy(term);
        return NULL;
    }
    return term;
}
