#include "server/stats.h"

#include <inttypes.h>

#include "server/worker.h"

/* The upper bound of each bucket but the last, which has none. */
static const uint32_t BUCKET_MICROSECONDS[SERVER_LATENCY_BUCKETS - 1] = {
    50,    100,   250,    500,    1000,   2500,    5000,    10000,
    25000, 50000, 100000, 250000, 500000, 1000000, 5000000,
};

#define FIELD(name) offsetof(server_stats_t, name)

static const struct {
    const char *name;
    const char *type;
    size_t offset;
    const char *help;
} METRICS[] = {
    {"http_received_bytes_total", "counter", FIELD(bytes_received), "Bytes read from clients."},
    {"http_sent_bytes_total", "counter", FIELD(bytes_sent), "Bytes written to clients."},
    {"http_connections", "gauge", FIELD(connections), "Open connections, streams included."},
    {"http_connections_accepted_total", "counter", FIELD(connections_accepted),
     "Connections served."},
    {"http_connections_refused_total", "counter", FIELD(connections_refused),
     "Connections turned away, over the cap or for want of memory."},
    {"http_connections_shed_total", "counter", FIELD(connections_shed),
     "Streams and idle or stalled connections closed at the cap, to let another in."},
    {"http_replies_dropped_total", "counter", FIELD(replies_dropped),
     "Slow readers dropped to keep within the budget for unsent replies."},
    {"http_unsent_bytes", "gauge", FIELD(unsent_bytes), "Memory that unsent replies keep."},
    {"http_timeouts_total", "counter", FIELD(timeouts), "Slow requests and stalled readers ended."},
    {"http_streams", "gauge", FIELD(streams), "Open event streams."},
    {"http_streams_dropped_total", "counter", FIELD(streams_dropped),
     "Event streams ended because the reader fell behind."},
    {"pools_created_total", "counter", FIELD(pools_created), "Connection pools created."},
    {"pools_destroyed_total", "counter", FIELD(pools_destroyed), "Connection pools destroyed."},
    {"pool_bytes", "gauge", FIELD(pool_bytes), "Memory held by connection pools."},
    {"access_log_dropped_total", "counter", FIELD(log_lines_dropped), "Access log lines lost."},
};

void counters_add_latency(counters_t *counters, uint64_t nanoseconds, uint32_t replies)
{
    size_t bucket = 0;
    while (bucket < SERVER_LATENCY_BUCKETS - 1 &&
           nanoseconds > BUCKET_MICROSECONDS[bucket] * UINT64_C(1000)) {
        bucket++;
    }
    counter_add(&counters->latency[bucket], replies);
    counter_add(&counters->latency_sum_ns, nanoseconds * replies);
}

static void add_worker(server_stats_t *stats, const counters_t *counters)
{
    for (size_t i = 0; i < 5; i++) {
        uint64_t replies = counter_get(&counters->replies[i]);
        stats->replies[i] += replies;
        stats->requests += replies;
    }
    for (size_t i = 0; i < SERVER_LATENCY_BUCKETS; i++) {
        stats->latency[i] += counter_get(&counters->latency[i]);
    }
    stats->latency_sum_ns += counter_get(&counters->latency_sum_ns);
    stats->bytes_received += counter_get(&counters->bytes_received);
    stats->bytes_sent += counter_get(&counters->bytes_sent);
    stats->connections_accepted += counter_get(&counters->connections_accepted);
    stats->connections_refused += counter_get(&counters->connections_refused);
    stats->connections_shed += counter_get(&counters->connections_shed);
    stats->replies_dropped += counter_get(&counters->replies_dropped);
    stats->unsent_bytes += counter_get(&counters->unsent_bytes);
    stats->timeouts += counter_get(&counters->timeouts);
    stats->streams += counter_get(&counters->streams);
    stats->streams_dropped += counter_get(&counters->streams_dropped);
    stats->pool_bytes += counter_get(&counters->pool_bytes);
    /* In this order, so that more are never seen destroyed than created. */
    stats->pools_destroyed += counter_get(&counters->pools_destroyed);
    stats->pools_created += counter_get(&counters->pools_created);
}

void server_stats(const server_t *server, server_stats_t *stats)
{
    *stats = (server_stats_t){0};
    for (unsigned i = 0; i < server->worker_count; i++) {
        add_worker(stats, &server->workers[i].counters);
    }
    stats->connections = atomic_load(&server->admitted);
    stats->log_lines_dropped = server->log != NULL ? access_log_dropped(server->log) : 0;
}

static void describe(mmpool_buf_t *out, const char *prefix, const char *name, const char *type,
                     const char *help)
{
    mmpool_buf_printf(out, "# HELP %s_%s %s\n# TYPE %s_%s %s\n", prefix, name, help, prefix, name,
                      type);
}

static void render_latency(mmpool_buf_t *out, const char *prefix, const server_stats_t *stats)
{
    static const char name[] = "http_request_duration_seconds";
    describe(out, prefix, name, "histogram", "From reading a request to writing its reply.");
    uint64_t count = 0;
    for (size_t i = 0; i < SERVER_LATENCY_BUCKETS - 1; i++) {
        count += stats->latency[i];
        mmpool_buf_printf(out, "%s_%s_bucket{le=\"%g\"} %" PRIu64 "\n", prefix, name,
                          BUCKET_MICROSECONDS[i] / 1e6, count);
    }
    count += stats->latency[SERVER_LATENCY_BUCKETS - 1];
    mmpool_buf_printf(out, "%s_%s_bucket{le=\"+Inf\"} %" PRIu64 "\n", prefix, name, count);
    mmpool_buf_printf(out, "%s_%s_sum %.6f\n", prefix, name, (double)stats->latency_sum_ns / 1e9);
    mmpool_buf_printf(out, "%s_%s_count %" PRIu64 "\n", prefix, name, count);
}

void server_stats_render(const server_t *server, const char *prefix, mmpool_buf_t *out)
{
    server_stats_t stats;
    server_stats(server, &stats);

    describe(out, prefix, "http_requests_total", "counter", "Replies, by class of status.");
    for (int hundred = 2; hundred <= 5; hundred++) {
        mmpool_buf_printf(out, "%s_http_requests_total{status=\"%dxx\"} %" PRIu64 "\n", prefix,
                          hundred, stats.replies[hundred - 1]);
    }
    render_latency(out, prefix, &stats);
    for (size_t i = 0; i < sizeof METRICS / sizeof METRICS[0]; i++) {
        uint64_t value = *(const uint64_t *)((const char *)&stats + METRICS[i].offset);
        describe(out, prefix, METRICS[i].name, METRICS[i].type, METRICS[i].help);
        mmpool_buf_printf(out, "%s_%s %" PRIu64 "\n", prefix, METRICS[i].name, value);
    }
}
