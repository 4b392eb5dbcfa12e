/* Prometheus's text format. Everything here is a total: nothing names a person or a section. */
#include <inttypes.h>

#include "handlers/routes.h"
#include "registry/model/calendar.h"

#define PREFIX "millennium"

static void describe(mmpool_buf_t *out, const char *name, const char *type, const char *help)
{
    mmpool_buf_printf(out, "# HELP " PREFIX "_%s %s\n# TYPE " PREFIX "_%s %s\n", name, help, name,
                      type);
}

static void put(mmpool_buf_t *out, const char *name, const char *type, const char *help,
                uint64_t value)
{
    describe(out, name, type, help);
    mmpool_buf_printf(out, PREFIX "_%s %" PRIu64 "\n", name, value);
}

/* `unit` is how many of the histogram's own units make one of the metric's. */
static void put_histogram(mmpool_buf_t *out, const char *name, const char *help,
                          const decider_histogram_t *histogram, const uint64_t *bounds, double unit)
{
    describe(out, name, "histogram", help);
    uint64_t total = 0;
    for (size_t i = 0; i < DECIDER_BUCKETS; i++) {
        total += histogram->buckets[i];
        mmpool_buf_printf(out, PREFIX "_%s_bucket{le=\"%g\"} %" PRIu64 "\n", name,
                          (double)bounds[i] / unit, total);
    }
    mmpool_buf_printf(out, PREFIX "_%s_bucket{le=\"+Inf\"} %" PRIu64 "\n", name, histogram->count);
    mmpool_buf_printf(out, PREFIX "_%s_sum %.15g\n", name, (double)histogram->sum / unit);
    mmpool_buf_printf(out, PREFIX "_%s_count %" PRIu64 "\n", name, histogram->count);
}

static void put_journal(mmpool_buf_t *out, decider_t *decider)
{
    decider_stats_t stats;
    decider_stats(decider, &stats);
    put_histogram(out, "journal_batch_size", "Commands in a committed batch.", &stats.batch_size,
                  decider_batch_bounds, 1);
    put_histogram(out, "journal_commit_seconds", "Time to append and sync a batch.",
                  &stats.commit_time, decider_commit_bounds, 1e6);
    put(out, "journal_events_total", "counter", "Events committed by this server.", stats.events);
    put(out, "journal_failures_total", "counter", "Batches that the database did not take.",
        stats.failures);
    put(out, "journal_rejections_total", "counter", "Commands that found the queue full.",
        stats.rejections);
    put(out, "journal_queue_depth", "gauge", "Commands waiting to be decided.", stats.queue_depth);
    put(out, "journal_seq", "gauge", "The last event that this server has.", (uint64_t)stats.seq);
    put(out, "ready", "gauge", "1 while the database takes changes.", decider_is_ready(decider));
}

static void put_allocators(mmpool_buf_t *out)
{
    mmpool_totals_t totals = mmpool_totals();
    put(out, "mmpool_arenas_created_total", "counter", "Arenas created, for any use.",
        totals.pools_created);
    put(out, "mmpool_arenas_destroyed_total", "counter", "Arenas destroyed.",
        totals.pools_destroyed);
    put(out, "mmpool_held_bytes", "gauge", "Memory that all allocators hold.", totals.bytes_held);
    put(out, "mmpool_cached_bytes", "gauge", "The part of that which waits for reuse.",
        totals.bytes_cached);
}

static void put_mail(mmpool_buf_t *out, const mailer_t *mailer, const outbox_t *outbox)
{
    mailer_counts_t counts = mailer_counts(mailer);
    int64_t oldest = outbox_oldest(outbox);
    int64_t age = oldest ? (calendar_now() - oldest) / 1000 : 0;
    put(out, "mail_waiting", "gauge", "Messages not yet sent.", outbox->letter_count);
    put(out, "mail_oldest_seconds", "gauge", "How long the oldest has waited.",
        age > 0 ? (uint64_t)age : 0);
    put(out, "mail_unreached_students", "gauge", "Students whose last message failed.",
        outbox->failure_count);
    put(out, "mail_sent_total", "counter", "Messages sent by this server.", counts.sent);
    put(out, "mail_deferred_total", "counter", "Tries that were put off.", counts.deferred);
    put(out, "mail_failed_total", "counter", "Messages refused for good.", counts.failed);
}

void metrics_show(call_t *call)
{
    mmpool_buf_t *out = &call->request->reply;
    const app_t *app = call->worker->app;
    server_stats_render(app->server, PREFIX, out);
    put_journal(out, app->decider);
    put_allocators(out);
    put_mail(out, app->mailer, &call->term->outbox);
    put(out, "sections", "gauge", "Sections in the catalog.", call->term->catalog_count);
    put(out, "enrollments", "gauge", "Seats taken.", call->term->enrollment_count);
    put(out, "waitlist_entries", "gauge", "Changes that wait.", call->term->waiter_count);
    reply_send(call->request, 200, "text/plain; version=0.0.4; charset=utf-8");
}
