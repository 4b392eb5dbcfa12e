/* The arena's large chain, as both back ends keep it. */
#ifndef MMPOOL_CHAIN_H
#define MMPOOL_CHAIN_H

#include <mmpool/mmpool.h>

#include "extras.h"

#pragma GCC visibility push(hidden)

/* The public entry has no room for a tail pointer, so the oldest's `previous` is the newest. */
typedef struct mmpool_entry {
    mmpool_large_t large;
    struct mmpool_entry *previous;
    size_t size;
    size_t held; /* taken from the system for `alloc` */
    uint64_t serial;
    struct mmpool_entry *same_hash;
} mmpool_entry_t;

/* The back end's mmpool_alloc_large, for any alignment. */
mmpool_large_t *mmpool_large_create(size_t size, size_t align);

/* Lengthens an entry by the back end's own means and returns it, perhaps moved; or NULL. */
mmpool_entry_t *mmpool_large_extend(mmpool_t *pool, mmpool_entry_t *entry, size_t size);

/* The same for an entry of the chain, whose memory it returns. */
void *mmpool_chain_extend(mmpool_t *pool, mmpool_entry_t *entry, size_t size);

/* Appends a new entry and returns its memory, or NULL. */
void *mmpool_chain_alloc(mmpool_t *pool, size_t size, size_t align);

/* Returns the entry whose memory this is, or NULL. */
mmpool_entry_t *mmpool_chain_find(mmpool_t *pool, const void *memory);

/* Returns a mark of the clean-ups and the chain, for the back end to complete. */
mmpool_mark_t mmpool_chain_mark(const mmpool_t *pool);

/* Runs the clean-ups and frees the entries that are newer than `mark`. */
void mmpool_chain_rewind(mmpool_t *pool, mmpool_mark_t mark);

/* Runs every clean-up and frees every entry. */
void mmpool_chain_clear(mmpool_t *pool);
void mmpool_chain_measure(const mmpool_t *pool, mmpool_stats_t *stats);

/* Lengthens a small allocation by the back end's own means and returns it, or returns NULL. */
void *mmpool_extend(mmpool_t *pool, void *memory, size_t old_size, size_t size);

/* Takes back the last `surplus` bytes of the allocation that ends at `end`, if the back end can. */
void mmpool_retract(mmpool_t *pool, const char *end, size_t surplus);

/* Gives back what the back end has counted ahead, so that the next allocation is charged. */
void mmpool_settle(mmpool_t *pool);

#pragma GCC visibility pop

#endif
