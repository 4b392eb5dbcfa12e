/*
 * Rules most texts out of a search without reading them. Every run of one to three bytes belongs
 * to a column, which has a bit for each text that holds such a run. A text can hold a word only if
 * it is in all of the word's columns. One thread.
 */
#ifndef REGISTRY_SEARCH_SIEVE_H
#define REGISTRY_SEARCH_SIEVE_H

#include "base/result.h"
#include "registry/search/words.h"

#define SIEVE_BLOCK 64
#define SIEVE_MAX_PROBES 48

typedef struct {
    uint64_t *bits; /* column after column */
    size_t blocks;  /* in each */
} sieve_t;

/* Some of the columns of a query's words. */
typedef struct {
    const uint64_t *columns[SIEVE_MAX_PROBES];
    size_t count;
    bool exact; /* every text that gets through holds all the words */
} sieve_probe_t;

/* Makes an empty sieve for `count` texts, in `pool`. Returns -1 when out of memory. */
MUST_CHECK int sieve_init(sieve_t *sieve, size_t count, mmpool_t *pool);

/* Enters a folded text under `number`, which is less than the sieve's count. */
void sieve_add(sieve_t *sieve, size_t number, const char *folded);

/* Prepares a search. The probe points into the sieve. */
void sieve_probe(const sieve_t *sieve, const words_t *words, sieve_probe_t *probe);

/* Bit i is clear if the text numbered block * SIEVE_BLOCK + i cannot hold all the words. */
uint64_t sieve_candidates(const sieve_probe_t *probe, size_t block);

#endif
