/*
 * The arena as one malloc and one free per object. A link before each lets a reset find it.
 *
 * This is the baseline, so it must cost little more than those calls. Bytes are counted ahead, a
 * block's worth at a time, and the header's inline path only spends that credit.
 */
#include "../chain.h"
#include "../system.h"

#define LINK_SIZE sizeof(void *)

typedef struct {
    mmpool_linked_t linked;
    size_t counted; /* the objects' bytes, and the credit */
    void *marked;   /* the newest object that a mark names, which therefore must not move */
    mmpool_trailer_t trailer;
} pool_t;

mmpool_t *mmpool_create(void)
{
    pool_t *pool = mmpool_system_alloc(sizeof *pool);
    if (!pool) {
        return NULL;
    }
    char *end = (char *)&pool->trailer;
    mmpool_t *head = &pool->linked.head;
    *pool = (pool_t){.linked.head = {.data = {.last = end, .end = end}, .current = head}};
    mmpool_count(&mmpool_self.pools_created, 1);
    return head;
}

/* The buffer holds the pool's own struct, and no object. */
mmpool_t *mmpool_create_in(void *buffer, size_t size)
{
    mmpool_t *head = mmpool_extras_borrow(buffer, size);
    if (head) {
        head->data.last = head->data.end;
        __builtin_memset(head + 1, 0, offsetof(pool_t, trailer) - sizeof *head);
        mmpool_count(&mmpool_thread()->pools_created, 1);
    }
    return head;
}

static size_t object_bytes(const pool_t *pool)
{
    return pool->counted - pool->linked.credit;
}

/* A pool with a limit gets no credit, so that each of its objects is charged. */
static void count_objects(pool_t *pool, size_t bytes, bool ahead)
{
    const mmpool_extras_t *extras = mmpool_extras(&pool->linked.head);
    pool->linked.credit = ahead && (!extras || extras->limit == SIZE_MAX) ? MMPOOL_BLOCK_SIZE : 0;
    size_t counted = bytes + pool->linked.credit;
    mmpool_count(&mmpool_thread()->bytes_held, counted - pool->counted);
    pool->counted = counted;
}

void mmpool_settle(mmpool_t *head)
{
    count_objects((pool_t *)head, object_bytes((pool_t *)head), false);
}

/* `offset` is both the object's alignment and the room before it for the link. */
static void *alloc_linked(pool_t *pool, size_t size, size_t offset)
{
    size_t taken = offset + size;
    if (!mmpool_charge(&pool->linked.head, taken)) {
        return NULL;
    }
    void **link = mmpool_system_alloc_aligned(taken, offset);
    if (!link) {
        mmpool_refund(&pool->linked.head, taken);
        return NULL;
    }
    *link = pool->linked.newest;
    pool->linked.newest = link;
    pool->counted += taken;
    count_objects(pool, object_bytes(pool), true);
    return (char *)link + offset;
}

void *mmpool_alloc_slow(mmpool_t *head, size_t size, size_t align)
{
    if (!mmpool_request_valid(size, align)) {
        return NULL;
    }
    if (size > MMPOOL_MAX_ALLOC) {
        return mmpool_chain_alloc(head, size, align);
    }
    return alloc_linked((pool_t *)head, size, align > LINK_SIZE ? align : LINK_SIZE);
}

/* realloc, within the pool's limit and the gate. The caller counts the `extra` bytes as held. */
static void *reallocate(mmpool_t *head, void *memory, size_t size, size_t extra)
{
    if (!mmpool_charge(head, extra)) {
        return NULL;
    }
    void *moved = mmpool_system_permits(size) ? realloc(memory, size) : NULL;
    if (!moved) {
        mmpool_refund(head, extra);
    }
    return moved;
}

/* Only the newest can move, since the link to any other is not at hand. */
void *mmpool_extend(mmpool_t *head, void *memory, size_t old_size, size_t size)
{
    pool_t *pool = (pool_t *)head;
    char *link = (char *)memory - LINK_SIZE;
    if (link != pool->linked.newest || link == pool->marked) {
        return NULL;
    }
    link = reallocate(head, link, LINK_SIZE + size, size - old_size);
    if (!link) {
        return NULL;
    }
    pool->linked.newest = link;
    count_objects(pool, object_bytes(pool) + size - old_size, true);
    return link + LINK_SIZE;
}

void mmpool_retract(mmpool_t *pool, const char *end, size_t surplus)
{
    (void)pool;
    (void)end;
    (void)surplus;
}

mmpool_large_t *mmpool_large_create(size_t size, size_t align)
{
    if (!mmpool_request_valid(size, align)) {
        return NULL;
    }
    size_t offset = mmpool_round_up(sizeof(mmpool_entry_t), align);
    mmpool_entry_t *entry = mmpool_system_alloc_aligned(offset + size, align);
    if (!entry) {
        return NULL;
    }
    *entry = (mmpool_entry_t){
        .large.alloc = (char *)entry + offset, .size = size, .held = offset + size - sizeof *entry};
    return &entry->large;
}

mmpool_entry_t *mmpool_large_extend(mmpool_t *pool, mmpool_entry_t *entry, size_t size)
{
    size_t offset = (size_t)((char *)entry->large.alloc - (char *)entry);
    size_t extra = size - entry->size;
    entry = reallocate(pool, entry, offset + size, extra);
    if (entry) {
        mmpool_count(&mmpool_thread()->bytes_held, extra);
        entry->large.alloc = (char *)entry + offset;
        entry->size = size;
        entry->held += extra;
    }
    return entry;
}

void mmpool_destroy_large(mmpool_large_t *large)
{
    if (large) {
        mmpool_system_free(large, sizeof(mmpool_entry_t) + ((mmpool_entry_t *)large)->held);
    }
}

static void free_objects(pool_t *pool, void *keep, size_t kept_bytes)
{
    for (void **link = pool->linked.newest; link != keep;) {
        void **older = *link;
        free(link);
        link = older;
    }
    mmpool_refund(&pool->linked.head, object_bytes(pool) - kept_bytes);
    pool->linked.newest = pool->marked = keep;
    count_objects(pool, kept_bytes, false);
}

mmpool_mark_t mmpool_mark(mmpool_t *head)
{
    mmpool_mark_t mark = mmpool_chain_mark(head);
    pool_t *pool = (pool_t *)head;
    mark.block = pool->marked = pool->linked.newest;
    mark.used = object_bytes(pool);
    return mark;
}

void mmpool_rewind(mmpool_t *head, mmpool_mark_t mark)
{
    mmpool_chain_rewind(head, mark);
    free_objects((pool_t *)head, mark.block, mark.used);
}

void mmpool_reset(mmpool_t *head)
{
    if (head->large || mmpool_extras(head)) {
        mmpool_chain_clear(head);
    }
    free_objects((pool_t *)head, NULL, 0);
}

void mmpool_trim(mmpool_t *pool, size_t blocks_to_keep)
{
    (void)pool;
    (void)blocks_to_keep;
}

mmpool_t *mmpool_hibernate(mmpool_t *pool)
{
    mmpool_reset(pool);
    return pool;
}

void mmpool_destroy(mmpool_t *pool)
{
    if (pool) {
        mmpool_reset(pool);
        if (!mmpool_extras(pool) || !mmpool_extras_close(pool)) {
            mmpool_system_free(pool, sizeof(pool_t));
        }
        mmpool_count(&mmpool_self.pools_destroyed, 1);
    }
}

mmpool_stats_t mmpool_stats(const mmpool_t *head)
{
    const pool_t *pool = (const pool_t *)head;
    mmpool_stats_t stats = {.bytes_used = object_bytes(pool),
                            .bytes_held = sizeof *pool + object_bytes(pool)};
    mmpool_chain_measure(head, &stats);
    return stats;
}
