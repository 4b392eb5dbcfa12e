/*
 * The heap's segregated placement, after TLSF (Masmano and others, 2004). Free blocks lie in bins
 * by size: one for each size below 1 KiB, then 32 for each doubling. Two levels of bits say which
 * bins have a block, so no operation searches. `watched` is a constant in the fast paths, which
 * the compiler then frees of all poisoning.
 */
#ifndef MMPOOL_HEAP_BINS_H
#define MMPOOL_HEAP_BINS_H

#include <mmpool/heap.h>

#include "system.h"

#define TAG ((size_t)8)
#define USED ((size_t)1)

/* After its tag, a binned block has the next in its bin, and the place that points to itself. */
#define NEXT_IN_BIN TAG
#define LINK_TO_SELF (2 * TAG)

typedef struct {
    uint64_t words_in_use;
    uint64_t bins_in_use[32];
    size_t count;
    char *first[];
} bins_t;

MMPOOL_ALWAYS_INLINE void load_word(void *word, const void *place, bool watched)
{
    if (watched) {
        mmpool_peek(word, place);
    } else {
        __builtin_memcpy(word, place, sizeof(void *));
    }
}

MMPOOL_ALWAYS_INLINE void store_word(void *place, const void *word, bool watched)
{
    if (watched) {
        mmpool_poke(place, word);
    } else {
        __builtin_memcpy(place, word, sizeof(void *));
    }
}

MMPOOL_ALWAYS_INLINE size_t load_tag(const char *place, bool watched)
{
    size_t tag;
    load_word(&tag, place, watched);
    return tag;
}

MMPOOL_ALWAYS_INLINE char *load_link(const void *place, bool watched)
{
    char *link;
    load_word(&link, place, watched);
    return link;
}

MMPOOL_ALWAYS_INLINE void store_tags(char *block, size_t size, size_t used, bool watched)
{
    size_t tag = size | used;
    store_word(block, &tag, watched);
    store_word(block + size - TAG, &tag, watched);
}

static inline size_t bin_of(size_t size)
{
    size_t shift = mmpool_log2(size | 512) - 9;
    return 32 * shift + (size / MMPOOL_ALIGNMENT >> shift);
}

/* Tags `block` as free, and puts it first in its bin. */
MMPOOL_ALWAYS_INLINE void bins_add(bins_t *bins, char *block, size_t size, bool watched)
{
    size_t bin = bin_of(size);
    char **head = &bins->first[bin];
    char *next = load_link(head, watched);
    store_tags(block, size, 0, watched);
    store_word(block + NEXT_IN_BIN, &next, watched);
    store_word(block + LINK_TO_SELF, &head, watched);
    store_word(head, &block, watched);
    if (next) {
        char *link = block + NEXT_IN_BIN;
        store_word(next + LINK_TO_SELF, &link, watched);
    } else {
        bins->bins_in_use[bin / 64] |= (uint64_t)1 << bin % 64;
        bins->words_in_use |= (uint64_t)1 << bin / 64;
    }
}

MMPOOL_ALWAYS_INLINE void bins_remove(bins_t *bins, char *block, bool watched)
{
    char *next = load_link(block + NEXT_IN_BIN, watched);
    char *link = load_link(block + LINK_TO_SELF, watched);
    store_word(link, &next, watched);
    if (next) {
        store_word(next + LINK_TO_SELF, &link, watched);
        return;
    }
    size_t bin = ((uintptr_t)link - (uintptr_t)bins->first) / sizeof(char *);
    if (bin < bins->count) {
        bins->bins_in_use[bin / 64] &= ~((uint64_t)1 << bin % 64);
        if (bins->bins_in_use[bin / 64] == 0) {
            bins->words_in_use &= ~((uint64_t)1 << bin / 64);
        }
    }
}

/* Returns the first block of the size's own bin if that fits, else one of the next bin in use. */
MMPOOL_ALWAYS_INLINE char *bins_find(const bins_t *bins, size_t size, bool watched)
{
    size_t bin = bin_of(size);
    if (bin >= bins->count) {
        return NULL;
    }
    char *block = load_link(&bins->first[bin], watched);
    if (block && load_tag(block, watched) >= size) {
        return block;
    }
    size_t word = bin / 64;
    uint64_t above = bins->bins_in_use[word] & (~(uint64_t)1 << bin % 64);
    if (above == 0) {
        uint64_t words = bins->words_in_use & (~(uint64_t)1 << word);
        if (words == 0) {
            return NULL;
        }
        word = (size_t)__builtin_ctzll(words);
        above = bins->bins_in_use[word];
    }
    return load_link(&bins->first[64 * word + (size_t)__builtin_ctzll(above)], watched);
}

/* Takes a free block for use, and bins what it has beyond `wanted`. Returns the size taken. */
MMPOOL_ALWAYS_INLINE size_t bins_take(bins_t *bins, char *block, size_t wanted, bool watched)
{
    size_t rest = load_tag(block, watched) - wanted;
    bins_remove(bins, block, watched);
    if (rest < MMPOOL_HEAP_MIN_BLOCK) {
        return wanted + rest;
    }
    bins_add(bins, block + wanted, rest, watched);
    return wanted;
}

/* Merges a used block with its free neighbours, and bins the whole. */
MMPOOL_ALWAYS_INLINE void bins_release(bins_t *bins, char *block, bool watched)
{
    size_t size = load_tag(block, watched) - USED;
    size_t above = load_tag(block + size, watched);
    size_t below = load_tag(block - TAG, watched);
    if ((above & USED) == 0) {
        bins_remove(bins, block + size, watched);
        size += above;
    }
    if ((below & USED) == 0) {
        block -= below;
        bins_remove(bins, block, watched);
        size += below;
    }
    bins_add(bins, block, size, watched);
}

#endif
