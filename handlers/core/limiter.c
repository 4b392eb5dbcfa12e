/* The generic cell rate algorithm: each request moves the account's clock on by its cost, and is
 * admitted unless that puts the clock more than a burst ahead of the real one. */
#include "handlers/core/limiter.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <uv.h>

#define SECOND UINT64_C(1000000000)
#define BURST (4 * SECOND)

/* Accounts past this many share words. Pages that no account uses are never touched. */
#define ACCOUNTS ((size_t)1 << 20)

int limiter_init(limiter_t *limiter, unsigned per_second)
{
    *limiter = (limiter_t){0};
    if (per_second == 0) {
        return 0;
    }
    limiter->cost = SECOND / per_second;
    limiter->paid_until = calloc(ACCOUNTS, sizeof *limiter->paid_until);
    return limiter->paid_until ? 0 : -1;
}

void limiter_clear(limiter_t *limiter)
{
    free(limiter->paid_until);
    limiter->paid_until = NULL;
}

unsigned limiter_admit(limiter_t *limiter, size_t account)
{
    if (!limiter->paid_until) {
        return 0;
    }
    _Atomic uint64_t *word = &limiter->paid_until[account % ACCOUNTS];
    uint64_t now = uv_hrtime();
    uint64_t seen = atomic_load(word);
    uint64_t next;
    do {
        next = (seen > now ? seen : now) + limiter->cost;
        if (next > now + BURST) {
            return (unsigned)((next - now - BURST + SECOND - 1) / SECOND);
        }
    } while (!atomic_compare_exchange_weak(word, &seen, next));
    return 0;
}

void limiter_charge(limiter_t *limiter, size_t account, size_t requests)
{
    if (limiter->paid_until) {
        atomic_fetch_add(&limiter->paid_until[account % ACCOUNTS], requests * limiter->cost);
    }
}
