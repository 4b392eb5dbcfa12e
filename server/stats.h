/* Counters for the whole server. They hold nothing about any client. */
#ifndef SERVER_STATS_H
#define SERVER_STATS_H

#include <stdint.h>

#include "server/request.h"

#define SERVER_LATENCY_BUCKETS 16

typedef struct {
    uint64_t requests;   /* Replies made: the sum of `replies`. */
    uint64_t replies[5]; /* By class of status, 1xx to 5xx. */
    uint64_t bytes_received;
    uint64_t bytes_sent;
    uint64_t connections; /* Open now, streams included. */
    uint64_t connections_accepted;
    uint64_t connections_refused; /* Over the cap, or for want of memory. */
    uint64_t connections_shed;    /* Closed at the cap, to let another in. */
    uint64_t replies_dropped;     /* Cut short to keep within limits.unsent_bytes. */
    uint64_t unsent_bytes;        /* What counts against that limit now. */
    uint64_t timeouts;
    uint64_t streams;         /* Open now. */
    uint64_t streams_dropped; /* For reading too slowly. */
    uint64_t pools_created;
    uint64_t pools_destroyed;
    uint64_t pool_bytes; /* Held by connections' pools, sampled about once a second. */
    uint64_t log_lines_dropped;

    /* From reading a request's last byte to writing its reply. Buckets are not cumulative. */
    uint64_t latency[SERVER_LATENCY_BUCKETS];
    uint64_t latency_sum_ns;
} server_stats_t;

/* Sums every worker's counters. Any thread; takes no lock. */
void server_stats(const server_t *server, server_stats_t *stats);

/*
 * Appends all of the above in Prometheus's text format, with names such as
 * PREFIX_http_requests_total, PREFIX_http_connections and PREFIX_pool_bytes. Any thread.
 */
void server_stats_render(const server_t *server, const char *prefix, mmpool_buf_t *out);

#endif
