#include "chain.h"

#include "guard.h"

static mmpool_entry_t *entry_of(mmpool_large_t *large)
{
    return (mmpool_entry_t *)large;
}

mmpool_large_t *mmpool_alloc_large(size_t size)
{
    return mmpool_large_create(size, MMPOOL_ALIGNMENT);
}

void *mmpool_chain_alloc(mmpool_t *pool, size_t size, size_t align)
{
    mmpool_large_t *large =
        align <= MMPOOL_ALIGNMENT ? mmpool_alloc_large(size) : mmpool_large_create(size, align);
    if (!large) {
        return NULL;
    }
    if (pool->large) {
        mmpool_entry_t *newest = entry_of(pool->large)->previous;
        newest->large.next = large;
        entry_of(large)->previous = newest;
    } else {
        pool->large = large;
    }
    entry_of(pool->large)->previous = entry_of(large);
    return large->alloc;
}

static mmpool_entry_t *find(const mmpool_t *pool, const void *memory)
{
    mmpool_entry_t *oldest = entry_of(pool->large);
    mmpool_entry_t *entry = oldest;
    while (entry && entry->large.alloc != memory) {
        entry = entry->previous == oldest ? NULL : entry->previous;
    }
    return entry;
}

void mmpool_free_large(mmpool_t *pool, void *memory)
{
    mmpool_entry_t *entry = find(pool, memory);
    if (!entry) {
        if (MMPOOL_GUARDED && memory) {
            mmpool_ledger_reject(&mmpool_arena_owner, memory);
        }
        return;
    }
    mmpool_large_t *next = entry->large.next;
    entry_of(next ? next : pool->large)->previous = entry->previous;
    if (pool->large == &entry->large) {
        pool->large = next;
    } else {
        entry->previous->large.next = next;
    }
    mmpool_destroy_large(&entry->large);
}

void mmpool_chain_clear(mmpool_t *pool)
{
    while (pool->large) {
        mmpool_large_t *large = pool->large;
        pool->large = large->next;
        mmpool_destroy_large(large);
    }
}

void mmpool_chain_measure(const mmpool_t *pool, mmpool_stats_t *stats)
{
    for (mmpool_large_t *large = pool->large; large; large = large->next) {
        stats->large_entries++;
        stats->bytes_used += entry_of(large)->size;
        stats->bytes_held += sizeof(mmpool_entry_t) + entry_of(large)->held;
    }
}
