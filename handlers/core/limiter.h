/* The rate limit: one atomic word for each account, shared by all workers. */
#ifndef HANDLERS_CORE_LIMITER_H
#define HANDLERS_CORE_LIMITER_H

#include <stddef.h>
#include <stdint.h>

#include "base/result.h"

typedef struct {
    _Atomic uint64_t *paid_until; /* NULL when there is no limit */
    uint64_t cost;                /* of one request, in nanoseconds */
} limiter_t;

/* Allows each account `per_second` requests; 0 is no limit. Returns -1 when out of memory. */
MUST_CHECK int limiter_init(limiter_t *limiter, unsigned per_second);

/* Frees what limiter_init took. An all-zero limiter is allowed. */
void limiter_clear(limiter_t *limiter);

/* Counts a request and returns 0, or returns the seconds to wait and counts nothing. Any thread. */
unsigned limiter_admit(limiter_t *limiter, size_t account);

/* Counts work already done as this many more requests, even past the burst. Any thread. */
void limiter_charge(limiter_t *limiter, size_t account, size_t requests);

#endif
