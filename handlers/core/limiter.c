/* The generic cell rate algorithm: each request moves the account's clock on by its cost, and is
 * admitted unless that puts the clock more than a burst ahead of the real one. */
#include "handlers/core/limiter.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <uv.h>

#define SECOND UINT64_C(1000000000)
#define BURST (4 * SECOND)
#define DAY (SECOND * 24 * 60 * 60)
#define BYTE_COST (DAY / LIMITER_BYTES_A_DAY)
#define BYTES_PER_REQUEST 1024

/* Accounts past this many share words. Pages that no account uses are never touched. */
#define ACCOUNTS ((size_t)1 << 20)

/* The times until which the account has paid. */
struct limiter_account {
    _Atomic uint64_t requests, bytes;
};

static unsigned whole_seconds(uint64_t wait)
{
    return (unsigned)((wait + SECOND - 1) / SECOND);
}

int limiter_init(limiter_t *limiter, unsigned per_second)
{
    *limiter = (limiter_t){0};
    if (per_second == 0) {
        return 0;
    }
    limiter->cost = SECOND / per_second;
    limiter->accounts = calloc(ACCOUNTS, sizeof *limiter->accounts);
    return limiter->accounts ? 0 : -1;
}

void limiter_clear(limiter_t *limiter)
{
    free(limiter->accounts);
    limiter->accounts = NULL;
}

unsigned limiter_admit(limiter_t *limiter, size_t account)
{
    if (!limiter->accounts) {
        return 0;
    }
    _Atomic uint64_t *word = &limiter->accounts[account % ACCOUNTS].requests;
    uint64_t now = uv_hrtime();
    uint64_t seen = atomic_load(word);
    uint64_t next;
    do {
        next = (seen > now ? seen : now) + limiter->cost;
        if (next > now + BURST) {
            return whole_seconds(next - now - BURST);
        }
    } while (!atomic_compare_exchange_weak(word, &seen, next));
    return 0;
}

unsigned limiter_admit_write(limiter_t *limiter, size_t account, uint64_t overdraft)
{
    uint64_t paid = limiter->accounts ? limiter->accounts[account % ACCOUNTS].bytes : 0;
    uint64_t horizon = uv_hrtime() + DAY + overdraft * BYTE_COST;
    return paid > horizon ? whole_seconds(paid - horizon) : 0;
}

void limiter_charge(limiter_t *limiter, size_t account, size_t requests)
{
    if (limiter->accounts) {
        atomic_fetch_add(&limiter->accounts[account % ACCOUNTS].requests, requests * limiter->cost);
    }
}

void limiter_charge_write(limiter_t *limiter, size_t account, size_t events, size_t bytes)
{
    if (!limiter->accounts || events == 0) {
        return;
    }
    struct limiter_account *words = &limiter->accounts[account % ACCOUNTS];
    size_t by_size = bytes / BYTES_PER_REQUEST;
    limiter_charge(limiter, account, events - 1 > by_size ? events - 1 : by_size);
    uint64_t now = uv_hrtime();
    uint64_t seen = atomic_load(&words->bytes);
    while (!atomic_compare_exchange_weak(&words->bytes, &seen,
                                         (seen > now ? seen : now) + bytes * BYTE_COST)) {
    }
}
