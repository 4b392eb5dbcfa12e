#include "chain.h"

#include <string.h>

/* A search that passes this many entries builds an index, which lasts until it is crowded. */
#define SHORT_WALK 8

static mmpool_entry_t *entry_of(mmpool_large_t *large)
{
    return (mmpool_entry_t *)large;
}

mmpool_large_t *mmpool_alloc_large(size_t size)
{
    return mmpool_large_create(size, MMPOOL_ALIGNMENT);
}

static size_t held_by(const mmpool_entry_t *entry)
{
    return sizeof *entry + entry->held;
}

static mmpool_entry_t **bucket_of(const mmpool_extras_t *extras, const void *memory)
{
    return &extras->index[mmpool_hash(memory) & (extras->index_size - 1)];
}

static mmpool_extras_t *indexed(const mmpool_t *pool)
{
    mmpool_extras_t *extras = mmpool_extras(pool);
    return extras && extras->index ? extras : NULL;
}

static void drop_index(mmpool_extras_t *extras)
{
    mmpool_system_free(extras->index, extras->index_size * sizeof(void *));
    extras->index = NULL;
}

static void add_to_index(mmpool_extras_t *extras, mmpool_entry_t *entry)
{
    if (extras->index_room-- == 0) {
        drop_index(extras);
        return;
    }
    mmpool_entry_t **bucket = bucket_of(extras, entry->large.alloc);
    entry->same_hash = *bucket;
    *bucket = entry;
}

/* Without memory for an index, searches go on walking. */
static void build_index(mmpool_t *pool)
{
    mmpool_stats_t chain = {0};
    mmpool_chain_measure(pool, &chain);
    size_t size = (size_t)4 << mmpool_log2(chain.large_entries);
    mmpool_extras_t *extras = mmpool_extras_need(pool);
    mmpool_entry_t **index = extras ? mmpool_system_alloc(size * sizeof(void *)) : NULL;
    if (!index) {
        return;
    }
    extras->index = memset(index, 0, size * sizeof(void *));
    extras->index_size = extras->index_room = size;
    for (mmpool_large_t *large = pool->large; large; large = large->next) {
        add_to_index(extras, entry_of(large));
    }
}

void *mmpool_chain_alloc(mmpool_t *pool, size_t size, size_t align)
{
    /* Asked first, so that a request far over the limit never reaches the system. */
    if (!mmpool_charge(pool, size)) {
        return NULL;
    }
    mmpool_refund(pool, size);
    mmpool_large_t *large =
        align <= MMPOOL_ALIGNMENT ? mmpool_alloc_large(size) : mmpool_large_create(size, align);
    if (!large || !mmpool_charge(pool, held_by(entry_of(large)))) {
        mmpool_destroy_large(large);
        return NULL;
    }
    entry_of(large)->serial = ++mmpool_trailer(pool)->large_serial;
    if (indexed(pool)) {
        add_to_index(mmpool_extras(pool), entry_of(large));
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

mmpool_entry_t *mmpool_chain_find(mmpool_t *pool, const void *memory)
{
    if (indexed(pool)) {
        mmpool_entry_t *entry = *bucket_of(mmpool_extras(pool), memory);
        while (entry && entry->large.alloc != memory) {
            entry = entry->same_hash;
        }
        return entry;
    }
    mmpool_entry_t *oldest = entry_of(pool->large);
    mmpool_entry_t *entry = oldest;
    size_t passed = 0;
    for (; entry && entry->large.alloc != memory; passed++) {
        entry = entry->previous == oldest ? NULL : entry->previous;
    }
    if (passed > SHORT_WALK) {
        build_index(pool);
    }
    return entry;
}

void *mmpool_chain_extend(mmpool_t *pool, mmpool_entry_t *entry, size_t size)
{
    bool is_oldest = pool->large == &entry->large;
    uintptr_t place = (uintptr_t)entry;
    entry = mmpool_large_extend(pool, entry, size);
    if (entry && (uintptr_t)entry != place) {
        *(is_oldest ? &pool->large : &entry->previous->large.next) = &entry->large;
        entry_of(entry->large.next ? entry->large.next : pool->large)->previous = entry;
        if (indexed(pool)) {
            drop_index(mmpool_extras(pool));
        }
    }
    return entry ? entry->large.alloc : NULL;
}

static void remove_entry(mmpool_t *pool, mmpool_entry_t *entry)
{
    if (indexed(pool)) {
        mmpool_entry_t **link = bucket_of(mmpool_extras(pool), entry->large.alloc);
        while (*link != entry) {
            link = &(*link)->same_hash;
        }
        *link = entry->same_hash;
        mmpool_extras(pool)->index_room++;
    }
    mmpool_large_t *next = entry->large.next;
    entry_of(next ? next : pool->large)->previous = entry->previous;
    if (pool->large == &entry->large) {
        pool->large = next;
    } else {
        entry->previous->large.next = next;
    }
    mmpool_refund(pool, held_by(entry));
    mmpool_destroy_large(&entry->large);
}

void mmpool_free_large(mmpool_t *pool, void *memory)
{
    mmpool_entry_t *entry = mmpool_chain_find(pool, memory);
    if (entry) {
        remove_entry(pool, entry);
    } else if (MMPOOL_GUARDED && memory) {
        mmpool_ledger_reject(&mmpool_arena_owner, memory);
    }
}

mmpool_mark_t mmpool_chain_mark(const mmpool_t *pool)
{
    const mmpool_trailer_t *trailer = mmpool_trailer(pool);
    return (mmpool_mark_t){.large = trailer->large_serial,
                           .cleanups = trailer->extras ? trailer->extras->cleanups : NULL};
}

void mmpool_chain_rewind(mmpool_t *pool, mmpool_mark_t mark)
{
    mmpool_extras_clean(pool, mark.cleanups);
    while (pool->large && entry_of(pool->large)->previous->serial > mark.large) {
        remove_entry(pool, entry_of(pool->large)->previous);
    }
}

void mmpool_chain_clear(mmpool_t *pool)
{
    if (mmpool_extras(pool)) {
        mmpool_extras_clean(pool, NULL);
    }
    if (indexed(pool)) {
        drop_index(mmpool_extras(pool));
    }
    while (pool->large) {
        mmpool_large_t *large = pool->large;
        pool->large = large->next;
        mmpool_refund(pool, held_by(entry_of(large)));
        mmpool_destroy_large(large);
    }
}

void mmpool_chain_measure(const mmpool_t *pool, mmpool_stats_t *stats)
{
    for (mmpool_large_t *large = pool->large; large; large = large->next) {
        stats->large_entries++;
        stats->bytes_used += entry_of(large)->size;
        stats->bytes_held += held_by(entry_of(large));
    }
}
