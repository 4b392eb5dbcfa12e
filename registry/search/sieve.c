#include "registry/search/sieve.h"

#define LONGEST_RUN 3

/* Runs of one or two letters and digits have a column each, since what people type first occurs in
 * too many texts to read them all. Other runs share the hashed ones. */
#define RADIX 37
#define OWN_COLUMNS (RADIX * RADIX)
#define HASH_BITS 9
#define COLUMNS (OWN_COLUMNS + (1 << HASH_BITS))

_Static_assert(SIEVE_MAX_PROBES >= 2 * WORDS_MAX, "an exact probe must have room for every word");

static size_t digit_of(char c)
{
    if (c >= '0' && c <= '9') {
        return (size_t)(c - '0') + 1;
    }
    return c >= 'a' && c <= 'z' ? (size_t)(c - 'a') + 11 : 0;
}

static bool has_own_column(const char *run, size_t length)
{
    return length <= 2 && digit_of(run[0]) && digit_of(run[length - 1]);
}

static uint64_t *column_of(const sieve_t *sieve, const char *run, size_t length)
{
    size_t column;
    if (has_own_column(run, length)) {
        column = digit_of(run[0]) * RADIX + (length == 2 ? digit_of(run[1]) : 0);
    } else {
        uint32_t bytes = 0;
        for (size_t i = 0; i < length; i++) {
            bytes = bytes << 8 | (unsigned char)run[i];
        }
        column = OWN_COLUMNS + (bytes * UINT32_C(2654435761) >> (32 - HASH_BITS));
    }
    return sieve->bits + column * sieve->blocks;
}

int sieve_init(sieve_t *sieve, size_t count, mmpool_t *pool)
{
    sieve->blocks = (count + SIEVE_BLOCK - 1) / SIEVE_BLOCK;
    sieve->bits = MMPOOL_ARRAY(pool, uint64_t, sieve->blocks * COLUMNS);
    return sieve->bits ? 0 : -1;
}

void sieve_add(sieve_t *sieve, size_t number, const char *folded)
{
    const uint64_t bit = UINT64_C(1) << number % SIEVE_BLOCK;
    for (; *folded; folded++) {
        /* No word holds a space. */
        for (size_t i = 0; i < LONGEST_RUN && folded[i] && folded[i] != ' '; i++) {
            column_of(sieve, folded, i + 1)[number / SIEVE_BLOCK] |= bit;
        }
    }
}

void sieve_probe(const sieve_t *sieve, const words_t *words, sieve_probe_t *probe)
{
    probe->count = 0;
    probe->exact = true;
    for (size_t i = 0; i < words->count; i++) {
        probe->exact &= has_own_column(words->words[i], strlen(words->words[i]));
        for (const char *run = words->words[i]; *run && probe->count < SIEVE_MAX_PROBES; run++) {
            probe->columns[probe->count++] = column_of(sieve, run, strnlen(run, LONGEST_RUN));
        }
    }
}

uint64_t sieve_candidates(const sieve_probe_t *probe, size_t block)
{
    uint64_t left = UINT64_MAX;
    for (size_t i = 0; i < probe->count; i++) {
        left &= probe->columns[i][block];
    }
    return left;
}
