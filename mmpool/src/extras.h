/*
 * What an arena needs beyond its public struct. A trailer follows each block, and the first
 * block's leads to the extras, which exist only once something has asked for them.
 */
#ifndef MMPOOL_EXTRAS_H
#define MMPOOL_EXTRAS_H

#include "guard.h"

#pragma GCC visibility push(hidden)

typedef struct mmpool_cleanup_entry {
    struct mmpool_cleanup_entry *next;
    mmpool_cleanup_t run; /* NULL once cancelled */
    void *context;
} mmpool_cleanup_entry_t;

typedef struct {
    mmpool_cleanup_entry_t *cleanups; /* newest first */
    size_t limit;
    size_t held;                 /* has a meaning only while there is a limit */
    struct mmpool_entry **index; /* a hash table of a long large chain, or NULL */
    size_t index_size;
    size_t index_room;
    bool borrowed; /* the first block, and this struct, are in the caller's buffer */
} mmpool_extras_t;

typedef struct {
    char gap[8 + MMPOOL_GUARD_SIZE]; /* poisoned, so that tools see a write past the block */
    mmpool_extras_t *extras;
    uint64_t large_serial; /* of the last large entry made */
} mmpool_trailer_t;

static inline mmpool_trailer_t *mmpool_trailer(const mmpool_t *pool)
{
    return (mmpool_trailer_t *)pool->data.end;
}

static inline mmpool_extras_t *mmpool_extras(const mmpool_t *pool)
{
    return mmpool_trailer(pool)->extras;
}

/* Counts `bytes` more as held, unless that would pass the pool's limit. */
static inline bool mmpool_charge(mmpool_t *pool, size_t bytes)
{
    mmpool_extras_t *extras = mmpool_extras(pool);
    if (MMPOOL_LIKELY(!extras) || extras->limit == SIZE_MAX) {
        return true;
    }
    if (extras->held > extras->limit || bytes > extras->limit - extras->held) {
        return false;
    }
    extras->held += bytes;
    return true;
}

static inline void mmpool_refund(mmpool_t *pool, size_t bytes)
{
    if (!MMPOOL_LIKELY(!mmpool_extras(pool))) {
        mmpool_extras(pool)->held -= bytes;
    }
}

/* Returns the pool's extras, made now if need be; or NULL. */
mmpool_extras_t *mmpool_extras_need(mmpool_t *pool);

/* Runs the clean-ups that are newer than `keep`; all for NULL. */
void mmpool_extras_clean(mmpool_t *pool, const void *keep);

/* Frees the extras of a pool that has some, and tells whether its first block is borrowed. */
bool mmpool_extras_close(mmpool_t *pool);

/* Lays out an empty first block, with its trailer and extras, in the caller's buffer; or NULL. */
mmpool_t *mmpool_extras_borrow(void *buffer, size_t size);

#pragma GCC visibility pop

#endif
