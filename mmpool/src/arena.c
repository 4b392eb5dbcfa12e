/* The arena's blocks, and each thread's cache of them. */
#include "chain.h"
#include "guard.h"
#include "system.h"

#define BLOCK_HELD (MMPOOL_BLOCK_SIZE + sizeof(mmpool_trailer_t))

/* What a hibernating pool has in place of a first block. */
#define HEAD_HELD (sizeof(mmpool_t) + sizeof(mmpool_trailer_t))

#define CACHED_HEADS 256
#define QUARANTINED_POOLS 1024
#define CACHED_BLOCK_BYTES ((size_t)1 << 20)

static char *start_of(const mmpool_t *block)
{
    return (char *)(block + 1);
}

static size_t used_in(const mmpool_t *block)
{
    return (size_t)(block->data.last - start_of(block));
}

static size_t room_in(const mmpool_t *block)
{
    return (size_t)(block->data.end - block->data.last);
}

static bool is_head(const mmpool_t *block)
{
    return block->data.end == start_of(block);
}

static size_t held_in(const mmpool_t *block)
{
    return (size_t)(block->data.end - (const char *)block) + sizeof(mmpool_trailer_t);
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

static inline void cut_block(mmpool_t *block, size_t used)
{
    block->data.last = start_of(block) + used;
    mmpool_allow(block->data.last, room_in(block), MMPOOL_POISONED);
    place_guard(block);
}

static inline void empty_block(mmpool_t *block)
{
    block->data.failed = 0;
    cut_block(block, 0);
}

static MMPOOL_NOINLINE mmpool_t *block_from_system(size_t held)
{
    mmpool_t *block = mmpool_system_alloc(held);
    if (!block) {
        return NULL;
    }
    /* Both stay so while the block is cached, which spares mmpool_create the writes. */
    size_t size = held - sizeof(mmpool_trailer_t);
    block->data.end = (char *)block + size;
    *mmpool_trailer(block) = (mmpool_trailer_t){0};
    mmpool_allow(block->data.end, offsetof(mmpool_trailer_t, extras), MMPOOL_POISONED);
    if (!mmpool_guard_track(&mmpool_arena_owner, block, size)) {
        mmpool_system_free(block, held);
        return NULL;
    }
    return block;
}

static inline mmpool_t *take_cached_block(mmpool_t **cache, size_t held)
{
    mmpool_t *block = *cache;
    *cache = block->data.next;
    mmpool_count(&mmpool_self.block_bytes, 0 - held);
    return block;
}

static inline void cache_block(mmpool_t **cache, mmpool_t *block, size_t held)
{
    block->data.next = *cache;
    *cache = block;
    mmpool_count(&mmpool_self.block_bytes, held);
}

static inline mmpool_t *new_block(mmpool_t **cache, size_t held)
{
    mmpool_t *block = *cache ? take_cached_block(cache, held) : block_from_system(held);
    if (block) {
        block->data.next = NULL;
        block->current = NULL; /* only a live pool has one */
        block->large = NULL;
        empty_block(block);
    }
    return block;
}

static inline void recycle_block(mmpool_t *block)
{
    inspect_guard(block);
    bool may_cache = !mmpool_watched && mmpool_self.attached &&
                     mmpool_counted(&mmpool_self.block_bytes) + BLOCK_HELD <= CACHED_BLOCK_BYTES;
    if (MMPOOL_LIKELY(may_cache && !is_head(block))) {
        cache_block(&mmpool_self.blocks, block, BLOCK_HELD);
    } else if (may_cache && mmpool_self.head_count < CACHED_HEADS) {
        mmpool_self.head_count++;
        cache_block(&mmpool_self.heads, block, HEAD_HELD);
    } else {
        mmpool_system_free(block, held_in(block));
    }
}

static void drop_block_after(mmpool_t *previous)
{
    mmpool_t *block = previous->data.next;
    previous->data.next = block->data.next;
    if (mmpool_guard_release(&mmpool_arena_owner, block)) {
        recycle_block(block);
    }
}

static void end_quarantine(size_t keep)
{
    for (; mmpool_self.quarantine_count > keep; mmpool_self.quarantine_count--) {
        mmpool_t *pool = mmpool_self.quarantined;
        mmpool_self.quarantined = pool->data.next;
        mmpool_system_free(pool, held_in(pool));
    }
}

static void release_blocks(void)
{
    end_quarantine(0);
    while (mmpool_self.blocks) {
        mmpool_system_free(take_cached_block(&mmpool_self.blocks, BLOCK_HELD), BLOCK_HELD);
    }
    for (; mmpool_self.heads; mmpool_self.head_count--) {
        mmpool_system_free(take_cached_block(&mmpool_self.heads, HEAD_HELD), HEAD_HELD);
    }
}

__attribute__((constructor(101))) static void open_blocks(void)
{
    mmpool_thread_add_cache(release_blocks);
}

mmpool_t *mmpool_create(void)
{
    mmpool_t *pool = new_block(&mmpool_self.blocks, BLOCK_HELD);
    if (pool) {
        pool->current = pool;
        mmpool_count(&mmpool_self.pools_created, 1);
    }
    return pool;
}

mmpool_t *mmpool_create_in(void *buffer, size_t size)
{
    mmpool_t *pool = mmpool_extras_borrow(buffer, size);
    if (!pool || !mmpool_guard_track(&mmpool_arena_owner, pool, sizeof *pool + room_in(pool))) {
        return NULL;
    }
    empty_block(pool);
    mmpool_count(&mmpool_thread()->pools_created, 1);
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
    mmpool_allow(memory, size, MMPOOL_FRESH);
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
            if (!mmpool_charge(pool, BLOCK_HELD)) {
                return NULL;
            }
            block->data.next = new_block(&mmpool_self.blocks, BLOCK_HELD);
            if (!block->data.next) {
                mmpool_refund(pool, BLOCK_HELD);
                return NULL;
            }
        }
        if (++block->data.failed > MMPOOL_MAX_FAILED || is_head(block)) {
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

/* Blocks fill in order, so those in use come first, and few of them follow `current`. */
static mmpool_t *next_in_use(const mmpool_t *block)
{
    mmpool_t *next = block->data.next;
    return next && used_in(next) > 0 ? next : NULL;
}

static mmpool_t *block_ending_at(const mmpool_t *pool, const char *end)
{
    mmpool_t *block = pool->current;
    while (block && block->data.last != end) {
        block = next_in_use(block);
    }
    return block;
}

void *mmpool_extend(mmpool_t *pool, void *memory, size_t old_size, size_t size)
{
    mmpool_t *block = block_ending_at(pool, (char *)memory + old_size);
    return block && take_from(block, size - old_size, 1) ? memory : NULL;
}

/* A block is never emptied here, so that those in use stay first. */
void mmpool_retract(mmpool_t *pool, const char *end, size_t surplus)
{
    mmpool_t *block = block_ending_at(pool, end);
    if (block && surplus < used_in(block)) {
        inspect_guard(block);
        cut_block(block, used_in(block) - surplus);
    }
}

/* Moving `current` to the last block in use lets one position stand for the whole pool. */
mmpool_mark_t mmpool_mark(mmpool_t *pool)
{
    mmpool_t *block = used_in(pool->current) > 0 ? pool->current : pool;
    while (next_in_use(block)) {
        block = block->data.next;
    }
    pool->current = block;
    mmpool_mark_t mark = mmpool_chain_mark(pool);
    mark.block = block;
    mark.used = used_in(block);
    return mark;
}

void mmpool_rewind(mmpool_t *pool, mmpool_mark_t mark)
{
    mmpool_chain_rewind(pool, mark);
    mmpool_t *block = mark.block;
    pool->current = block;
    inspect_guard(block);
    cut_block(block, mmpool_min(mark.used, used_in(block)));
    block->data.failed = 0;
    for (block = next_in_use(block); block; block = next_in_use(block)) {
        inspect_guard(block);
        empty_block(block);
    }
}

void mmpool_reset(mmpool_t *pool)
{
    if (pool->large || mmpool_extras(pool)) {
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
        mmpool_refund(pool, BLOCK_HELD);
    }
}

void mmpool_settle(mmpool_t *pool)
{
    (void)pool;
}

static MMPOOL_NOINLINE mmpool_t *move_to_head(mmpool_t *pool)
{
    mmpool_extras_t *extras = mmpool_extras(pool);
    if (extras && extras->borrowed) {
        return pool;
    }
    mmpool_self.head_count -= mmpool_self.heads != NULL;
    mmpool_t *head = new_block(&mmpool_self.heads, HEAD_HELD);
    if (!head) {
        return pool;
    }
    head->current = head;
    mmpool_trailer(head)->extras = extras;
    mmpool_refund(head, BLOCK_HELD - HEAD_HELD);
    pool->current = NULL;
    mmpool_trailer(pool)->extras = NULL;
    (void)mmpool_guard_release(&mmpool_arena_owner, pool);
    recycle_block(pool);
    return head;
}

mmpool_t *mmpool_hibernate(mmpool_t *pool)
{
    if (pool->large || mmpool_extras(pool)) {
        mmpool_chain_clear(pool);
    }
    while (pool->data.next) {
        drop_block_after(pool);
        mmpool_refund(pool, BLOCK_HELD);
    }
    pool->current = pool;
    inspect_guard(pool);
    empty_block(pool);
    return is_head(pool) ? pool : move_to_head(pool);
}

/*
 * The checked build holds on to the last pools destroyed. Otherwise malloc would give the next one
 * the same address, and a second destroy would look like that pool's first.
 */
static void quarantine(mmpool_t *pool)
{
    if (mmpool_self.quarantined) {
        mmpool_self.last_quarantined->data.next = pool;
    } else {
        mmpool_self.quarantined = pool;
    }
    mmpool_self.last_quarantined = pool;
    mmpool_self.quarantine_count++;
    end_quarantine(QUARANTINED_POOLS);
}

static MMPOOL_NOINLINE void destroy_slow(mmpool_t *pool)
{
    if (!mmpool_guard_live(&mmpool_arena_owner, pool)) {
        return;
    }
    if (!pool->current) {
        mmpool_report_fault(&mmpool_arena_owner, MMPOOL_DOUBLE_FREE, pool);
        return;
    }
    mmpool_count(&mmpool_thread()->pools_destroyed, 1);
    mmpool_chain_clear(pool);
    while (pool->data.next) {
        drop_block_after(pool);
    }
    pool->current = NULL;
    (void)mmpool_guard_release(&mmpool_arena_owner, pool);
    inspect_guard(pool);
    empty_block(pool);
    if (mmpool_extras(pool) && mmpool_extras_close(pool)) {
        return;
    }
    if (MMPOOL_GUARDED && mmpool_self.attached) {
        quarantine(pool);
    } else {
        recycle_block(pool);
    }
}

void mmpool_destroy(mmpool_t *pool)
{
    if (!pool) {
        return;
    }
    if (!MMPOOL_LIKELY(!MMPOOL_GUARDED && mmpool_self.attached && pool->current == pool &&
                       !pool->data.next && !pool->large && !mmpool_extras(pool))) {
        destroy_slow(pool);
        return;
    }
    pool->current = NULL;
    mmpool_count(&mmpool_self.pools_destroyed, 1);
    recycle_block(pool);
}

mmpool_stats_t mmpool_stats(const mmpool_t *pool)
{
    mmpool_stats_t stats = {0};
    for (const mmpool_t *block = pool; block; block = block->data.next) {
        stats.blocks++;
        stats.bytes_used += used_in(block);
        stats.bytes_held += held_in(block);
    }
    mmpool_chain_measure(pool, &stats);
    return stats;
}
