/* The arena's blocks, and each thread's cache of them. */
#include "chain.h"
#include "guard.h"
#include "system.h"

#define BLOCK_HELD (MMPOOL_BLOCK_SIZE + MMPOOL_GUARD_SIZE)

static char *start_of(const mmpool_t *block)
{
    return (char *)(block + 1);
}

static size_t room_in(const mmpool_t *block)
{
    return (size_t)(block->data.end - block->data.last);
}

/*
 * Allocations are packed, so the only place for a checked build's guard is after a block's newest
 * one. It is inspected before that space is handed out, and when the block is emptied.
 */
static size_t guard_size_in(const mmpool_t *block)
{
    return room_in(block) > MMPOOL_GUARD_SIZE ? MMPOOL_GUARD_SIZE : room_in(block);
}

static void place_guard(mmpool_t *block)
{
    if (MMPOOL_GUARDED) {
        mmpool_guard_write(block->data.last, guard_size_in(block));
    }
}

static void inspect_guard(const mmpool_t *block)
{
    if (MMPOOL_GUARDED && !mmpool_guard_intact(block->data.last, guard_size_in(block))) {
        mmpool_report_fault(&mmpool_arena_owner, MMPOOL_OVERRUN, block->data.last);
    }
}

static void empty_block(mmpool_t *block)
{
    block->data.last = start_of(block);
    block->data.failed = 0;
    mmpool_mark(start_of(block), MMPOOL_SIZE, MMPOOL_POISONED);
    place_guard(block);
}

static MMPOOL_NOINLINE mmpool_t *block_from_system(void)
{
    mmpool_t *block = mmpool_system_alloc(BLOCK_HELD);
    if (block && !mmpool_guard_track(&mmpool_arena_owner, block, MMPOOL_BLOCK_SIZE)) {
        mmpool_system_free(block, BLOCK_HELD);
        return NULL;
    }
    return block;
}

static mmpool_t *block_from_cache(void)
{
    mmpool_t *block = mmpool_self.blocks;
    mmpool_self.blocks = block->data.next;
    mmpool_count(&mmpool_self.block_count, (size_t)-1);
    return block;
}

static inline mmpool_t *new_block(void)
{
    mmpool_t *block = mmpool_self.blocks ? block_from_cache() : block_from_system();
    if (block) {
        block->data.end = (char *)block + MMPOOL_BLOCK_SIZE;
        block->data.next = NULL;
        block->current = block;
        block->large = NULL;
        empty_block(block);
    }
    return block;
}

static inline void recycle_block(mmpool_t *block)
{
    inspect_guard(block);
    if (mmpool_watched || !mmpool_self.attached ||
        mmpool_counted(&mmpool_self.block_count) == MMPOOL_CACHED_BLOCKS) {
        mmpool_system_free(block, BLOCK_HELD);
        return;
    }
    block->data.next = mmpool_self.blocks;
    mmpool_self.blocks = block;
    mmpool_count(&mmpool_self.block_count, 1);
}

static void drop_block_after(mmpool_t *previous)
{
    mmpool_t *block = previous->data.next;
    previous->data.next = block->data.next;
    if (mmpool_guard_release(&mmpool_arena_owner, block)) {
        recycle_block(block);
    }
}

static void release_blocks(void)
{
    while (mmpool_self.blocks) {
        mmpool_system_free(block_from_cache(), BLOCK_HELD);
    }
}

__attribute__((constructor(101))) static void add_cache(void)
{
    mmpool_thread_add_cache(release_blocks);
}

mmpool_t *mmpool_create(void)
{
    mmpool_t *pool = new_block();
    if (pool) {
        mmpool_count(&mmpool_self.pools_created, 1);
    }
    return pool;
}

/* Returns NULL if the block has no room. */
static void *take_from(mmpool_t *block, size_t size, size_t align)
{
    size_t padding = (0 - (uintptr_t)block->data.last) & (align - 1);
    if (padding + size > room_in(block)) {
        return NULL;
    }
    inspect_guard(block);
    char *memory = block->data.last + padding;
    block->data.last = memory + size;
    mmpool_mark(memory, size, MMPOOL_FRESH);
    place_guard(block);
    return memory;
}

static void *alloc_small(mmpool_t *pool, size_t size, size_t align)
{
    for (mmpool_t *block = pool->current;; block = block->data.next) {
        void *memory = take_from(block, size, align);
        if (memory) {
            return memory;
        }
        if (!block->data.next) {
            block->data.next = new_block();
            if (!block->data.next) {
                return NULL;
            }
        }
        if (++block->data.failed > MMPOOL_MAX_FAILED) {
            pool->current = block->data.next;
        }
    }
}

/* The most padding that an empty block can need, given that blocks are aligned as malloc aligns. */
static size_t worst_padding(size_t align)
{
    size_t known = align < MMPOOL_ALIGNMENT ? align : MMPOOL_ALIGNMENT;
    return mmpool_round_up(sizeof(mmpool_t), known) - sizeof(mmpool_t) + align - known;
}

void *mmpool_alloc_slow(mmpool_t *pool, size_t size, size_t align)
{
    if (!mmpool_request_valid(size, align)) {
        return NULL;
    }
    if (size + worst_padding(align) <= MMPOOL_MAX_ALLOC) {
        return alloc_small(pool, size, align);
    }
    return mmpool_chain_alloc(pool, size, align);
}

bool mmpool_extend(mmpool_t *pool, const char *end, size_t extra)
{
    mmpool_t *block = pool->current;
    return block->data.last == end && extra <= MMPOOL_MAX_ALLOC && take_from(block, extra, 1);
}

void mmpool_reset(mmpool_t *pool)
{
    if (pool->large) {
        mmpool_chain_clear(pool);
    }
    pool->current = pool;
    for (mmpool_t *block = pool; block; block = block->data.next) {
        inspect_guard(block);
        empty_block(block);
    }
}

void mmpool_trim(mmpool_t *pool, size_t blocks_to_keep)
{
    size_t kept = 1;
    for (mmpool_t *previous = pool; previous->data.next;) {
        mmpool_t *block = previous->data.next;
        if (kept < blocks_to_keep || block->data.last != start_of(block)) {
            previous = block;
            kept++;
            continue;
        }
        if (pool->current == block) {
            pool->current = previous;
        }
        drop_block_after(previous);
    }
}

void mmpool_destroy(mmpool_t *pool)
{
    if (!pool || !mmpool_guard_release(&mmpool_arena_owner, pool)) {
        return;
    }
    mmpool_count(&mmpool_thread()->pools_destroyed, 1);
    if (pool->large) {
        mmpool_chain_clear(pool);
    }
    while (pool->data.next) {
        drop_block_after(pool);
    }
    recycle_block(pool);
}

mmpool_stats_t mmpool_stats(const mmpool_t *pool)
{
    mmpool_stats_t stats = {0};
    for (const mmpool_t *block = pool; block; block = block->data.next) {
        stats.blocks++;
        stats.bytes_used += MMPOOL_SIZE - room_in(block);
        stats.bytes_held += BLOCK_HELD;
    }
    mmpool_chain_measure(pool, &stats);
    return stats;
}
