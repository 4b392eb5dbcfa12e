/* One worker's share of server_stats_t. Only that worker writes; any thread may read. */
#ifndef SERVER_COUNTERS_H
#define SERVER_COUNTERS_H

#include <stdatomic.h>

#include "server/stats.h"

typedef _Atomic uint64_t counter_t;

typedef struct {
    counter_t replies[5];
    counter_t bytes_received;
    counter_t bytes_sent;
    counter_t connections_accepted;
    counter_t connections_refused;
    counter_t connections_shed;
    counter_t replies_dropped;
    counter_t unsent_bytes;
    counter_t timeouts;
    counter_t streams;
    counter_t streams_dropped;
    counter_t pools_created;
    counter_t pools_destroyed;
    counter_t pool_bytes;
    counter_t latency[SERVER_LATENCY_BUCKETS];
    counter_t latency_sum_ns;
} counters_t;

static inline uint64_t counter_get(const counter_t *counter)
{
    return atomic_load_explicit(counter, memory_order_acquire);
}

static inline void counter_set(counter_t *counter, uint64_t value)
{
    atomic_store_explicit(counter, value, memory_order_release);
}

/* With one writer, a plain load and store do what a locked addition would. */
static inline void counter_add(counter_t *counter, uint64_t amount)
{
    counter_set(counter, atomic_load_explicit(counter, memory_order_relaxed) + amount);
}

/* Records `replies` replies that each took `nanoseconds`. */
void counters_add_latency(counters_t *counters, uint64_t nanoseconds, uint32_t replies);

#endif
