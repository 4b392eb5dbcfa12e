/*
 * Large entries, and each thread's cache of them. Sizes up to 1 MiB are rounded up to 6, 8, 12, 16,
 * 24 ... KiB, so that a server's read buffers and replies are reused without a call to malloc.
 */
#include "chain.h"
#include "guard.h"
#include "system.h"

#define CACHE_LIMIT ((size_t)4 << 20)

static size_t size_of_rank(size_t rank)
{
    return (size_t)(rank % 2 == 0 ? 6144 : 8192) << (rank / 2);
}

/* Returns the first cached size that holds `size`, or MMPOOL_CACHED_SIZES if none does. */
static size_t rank_of_size(size_t size)
{
    size_t rank = 0;
    while (rank < MMPOOL_CACHED_SIZES && size_of_rank(rank) < size) {
        rank++;
    }
    return rank;
}

static void free_entry(mmpool_entry_t *entry)
{
    mmpool_system_free(entry->large.alloc, entry->held);
    mmpool_system_free(entry, sizeof *entry);
}

static mmpool_entry_t *new_entry(size_t held, size_t align)
{
    mmpool_entry_t *entry = mmpool_system_alloc(sizeof *entry);
    if (!entry) {
        return NULL;
    }
    entry->held = held;
    entry->large.alloc = mmpool_system_alloc_aligned(held, align);
    if (!entry->large.alloc) {
        mmpool_system_free(entry, sizeof *entry);
        return NULL;
    }
    return entry;
}

static mmpool_entry_t *take_cached(size_t rank)
{
    mmpool_entry_t *entry = (mmpool_entry_t *)mmpool_self.large[rank];
    mmpool_self.large[rank] = entry->large.next;
    mmpool_count(&mmpool_self.large_bytes, 0 - (sizeof *entry + entry->held));
    return entry;
}

/* Evicts the size that was used longest ago, so a past burst cannot crowd out today's sizes. */
static void shrink_cache(size_t limit)
{
    while (mmpool_counted(&mmpool_self.large_bytes) > limit) {
        size_t stalest = 0;
        for (size_t rank = 1; rank < MMPOOL_CACHED_SIZES; rank++) {
            if (mmpool_self.large[rank] &&
                (!mmpool_self.large[stalest] ||
                 mmpool_self.large_used_at[rank] < mmpool_self.large_used_at[stalest])) {
                stalest = rank;
            }
        }
        free_entry(take_cached(stalest));
    }
}

static void release_large(void)
{
    shrink_cache(0);
}

__attribute__((constructor(101))) static void open_large(void)
{
    mmpool_thread_add_cache(release_large);
}

mmpool_large_t *mmpool_large_create(size_t size, size_t align)
{
    if (size > MMPOOL_REQUEST_MAX) {
        return NULL;
    }
    size_t rank = rank_of_size(size);
    mmpool_entry_t *entry;
    if (mmpool_watched || rank == MMPOOL_CACHED_SIZES || align > MMPOOL_ALIGNMENT) {
        entry = new_entry((size ? size : 1) + MMPOOL_GUARD_SIZE, align);
    } else if (mmpool_self.large[rank]) {
        entry = take_cached(rank);
    } else {
        entry = new_entry(size_of_rank(rank), align);
    }
    if (!entry) {
        return NULL;
    }
    if (!mmpool_guard_track(&mmpool_arena_owner, entry->large.alloc, size)) {
        free_entry(entry);
        return NULL;
    }
    entry->large.next = NULL;
    entry->size = size;
    return &entry->large;
}

mmpool_entry_t *mmpool_large_extend(mmpool_t *pool, mmpool_entry_t *entry, size_t size)
{
    (void)pool;
    if (mmpool_watched || size > entry->held) {
        return NULL;
    }
    entry->size = size;
    return entry;
}

void mmpool_destroy_large(mmpool_large_t *large)
{
    if (!large || !mmpool_guard_release(&mmpool_arena_owner, large->alloc)) {
        return;
    }
    mmpool_entry_t *entry = (mmpool_entry_t *)large;
    size_t rank = rank_of_size(entry->held);
    if (mmpool_watched || rank == MMPOOL_CACHED_SIZES || entry->held != size_of_rank(rank) ||
        !mmpool_thread()->attached) {
        free_entry(entry);
        return;
    }
    size_t bytes = sizeof *entry + entry->held;
    shrink_cache(CACHE_LIMIT - bytes);
    large->next = mmpool_self.large[rank];
    mmpool_self.large[rank] = large;
    mmpool_self.large_used_at[rank] = ++mmpool_self.large_clock;
    mmpool_count(&mmpool_self.large_bytes, bytes);
}
