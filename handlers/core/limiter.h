/* What each student may ask of the server: so many requests a second, and so many bytes of the
 * journal a day. Two atomic words for each account, shared by all workers. */
#ifndef HANDLERS_CORE_LIMITER_H
#define HANDLERS_CORE_LIMITER_H

#include <stddef.h>
#include <stdint.h>

#include "base/result.h"

/* Also the most that an account can save up. It is some 10,000 ordinary carts. */
#define LIMITER_BYTES_A_DAY ((uint64_t)4 << 20)

/* Beyond that, so that a session need not be left open. Signing out writes, so it too has an end.
 */
#define LIMITER_RESERVE ((uint64_t)64 << 10)

typedef struct {
    struct limiter_account *accounts; /* NULL when there is no limit */
    uint64_t cost;                    /* of one request, in nanoseconds */
} limiter_t;

/* Allows each account `per_second` requests; 0 lifts both limits. Returns -1 when out of memory. */
MUST_CHECK int limiter_init(limiter_t *limiter, unsigned per_second);

/* Frees what limiter_init took. An all-zero limiter is allowed. */
void limiter_clear(limiter_t *limiter);

/* The rest are for any thread. */

/* Counts a request and returns 0, or returns the seconds to wait and counts nothing. */
unsigned limiter_admit(limiter_t *limiter, size_t account);

/* The seconds until the account may write again, or 0 if it may now. It may be `overdraft` bytes
 * past its budget. */
unsigned limiter_admit_write(limiter_t *limiter, size_t account, uint64_t overdraft);

/* Counts work already done as this many more requests, even past the burst. */
void limiter_charge(limiter_t *limiter, size_t account, size_t requests);

/* Counts what an admitted request went on to store, even past the limits. */
void limiter_charge_write(limiter_t *limiter, size_t account, size_t events, size_t bytes);

#endif
