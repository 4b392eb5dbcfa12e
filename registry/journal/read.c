/* The store's operations that only read it: load, scan, copy and verify. */
#include <string.h>

#include "registry/journal/history.h"
#include "registry/journal/replay.h"
#include "registry/rules/audit.h"

typedef struct {
    event_visitor_t visit;
    void *context;
} visit_t;

typedef struct {
    store_t *from, *to;
    int64_t count;
} copy_t;

term_t *store_load(store_t *store, store_error_t *error)
{
    return store_load_unless(store, NULL, error);
}

/* Keeps a visitor's negative result from passing for the store's own failure. */
static int visit_or_stop(void *context, const event_t *event)
{
    const visit_t *caller = context;
    return caller->visit(caller->context, event) != 0;
}

int store_scan(store_t *store, const store_query_t *query, event_visitor_t visit, void *context,
               store_error_t *error)
{
    visit_t caller = {visit, context};
    int result = query->student || query->section
                     ? history_scan(store, query, visit_or_stop, &caller)
                     : replay_scan(store, query, visit_or_stop, &caller);
    return store_report(store, result, error);
}

static int copy_row(void *context, const journal_row_t *row)
{
    copy_t *copy = context;
    if (row->seq != ++copy->count) {
        return store_fail_event(copy->from, copy->count, "it is missing");
    }
    if (copy->to->driver->append(copy->to, row) < 0) {
        copy->from->error = copy->to->error;
        return -1;
    }
    return 0;
}

static int finish_copy(store_t *to, int format)
{
    if (format > to->format && to->driver->raise_format(to, format) < 0) {
        return -1;
    }
    return to->driver->commit(to);
}

int64_t store_copy(store_t *store, const char *location, store_error_t *error)
{
    copy_t copy = {store, store_begin(location, store->secret, error), 0};
    if (!copy.to) {
        return -1;
    }
    int64_t head;
    int result = store->driver->head(store, &head);
    if (result == 0) {
        result = store->driver->scan(store, &(store_query_t){0}, copy_row, &copy);
    }
    if (result == 0 && copy.count < head) {
        result = store_fail_event(store, copy.count + 1, "it is missing");
    }
    /* The number may have risen with the last events that were copied. */
    if (result == 0) {
        result = store->driver->head(store, &head);
    }
    if (store_report(store, result, error) == 0) {
        result = store_report(copy.to, finish_copy(copy.to, store->format), error);
    }
    store_close(copy.to);
    return result < 0 ? -1 : copy.count;
}

static const char *check_event(void *audit, term_t *term, const event_t *event)
{
    return audit_event(audit, term, event);
}

static char *describe_log(const lottery_log_t *log)
{
    mmpool_t *pool = mmpool_create();
    if (!pool) {
        return NULL;
    }
    mmpool_buf_t lines;
    mmpool_buf_init(&lines, pool);
    for (const lottery_note_t *note = log->first; note; note = note->next) {
        lottery_note_describe(note, &lines);
        mmpool_buf_putc(&lines, '\n');
    }
    const char *text = mmpool_buf_string(&lines);
    char *copy = text ? strdup(text) : NULL;
    mmpool_destroy(pool);
    return copy;
}

static int summarise(store_t *store, const term_t *term, size_t draws, store_report_t *report)
{
    *report = (store_report_t){
        .format = store->format,
        .events = term->seq,
        .sections = term->catalog_count,
        .enrollments = term->enrollment_count,
        .waiters = term->waiter_count,
        .draws = draws,
    };
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        report->students += !student->cancelled;
    }
    if (term_digest(term, report->digest) < 0) {
        return store_fail_memory(store);
    }
    if (!term->lottery_log.first) {
        return 0;
    }
    report->lottery_log = describe_log(&term->lottery_log);
    return report->lottery_log ? 0 : store_fail_memory(store);
}

int store_verify(store_t *store, store_report_t *report, store_error_t *error)
{
    if (store->driver->check(store) < 0) {
        return store_report(store, -1, error);
    }
    audit_t audit = {0};
    int64_t time;
    term_t *term = replay_load(store, 0, &time, check_event, &audit);
    size_t draws = audit.draws;
    const char *fault = audit_finish(&audit);
    int result = -1;
    if (term && store_accept_zone(store, term->settings->timezone) == 0) {
        result =
            fault ? store_fail_event(store, term->seq, fault) : replay_check_recap(store, term);
    }
    if (result == 0) {
        result = summarise(store, term, draws, report);
    }
    term_destroy(term);
    return store_report(store, result, error);
}
