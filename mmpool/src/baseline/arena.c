/* The arena as one malloc and one free per object. A link before each lets a reset find it. */
#include "../chain.h"
#include "../system.h"

typedef struct object {
    struct object *next;
} object_t;

typedef struct {
    mmpool_t head; /* a block with no room */
    object_t *objects;
    size_t object_bytes;
    mmpool_trailer_t trailer;
} pool_t;

mmpool_t *mmpool_create(void)
{
    pool_t *pool = mmpool_system_alloc(sizeof *pool);
    if (!pool) {
        return NULL;
    }
    char *end = (char *)&pool->trailer;
    *pool = (pool_t){.head = {.data = {.last = end, .end = end}, .current = &pool->head}};
    mmpool_count(&mmpool_self.pools_created, 1);
    return &pool->head;
}

/* The buffer holds the pool's own struct, and no object. */
mmpool_t *mmpool_create_in(void *buffer, size_t size)
{
    mmpool_t *head = mmpool_extras_borrow(buffer, size);
    if (head) {
        head->data.last = head->data.end;
        ((pool_t *)head)->objects = NULL;
        ((pool_t *)head)->object_bytes = 0;
        mmpool_count(&mmpool_thread()->pools_created, 1);
    }
    return head;
}

/* `offset` is both the object's alignment and the room before it for the link. */
static inline void *alloc_linked(pool_t *pool, size_t size, size_t offset)
{
    if (!mmpool_charge(&pool->head, offset + size)) {
        return NULL;
    }
    object_t *object = mmpool_system_alloc_aligned(offset + size, offset);
    if (!object) {
        mmpool_refund(&pool->head, offset + size);
        return NULL;
    }
    object->next = pool->objects;
    pool->objects = object;
    pool->object_bytes += offset + size;
    return (char *)object + offset;
}

static MMPOOL_NOINLINE void *alloc_unusual(mmpool_t *head, size_t size, size_t align)
{
    if (!mmpool_request_valid(size, align)) {
        return NULL;
    }
    if (size > MMPOOL_MAX_ALLOC) {
        return mmpool_chain_alloc(head, size, align);
    }
    return alloc_linked((pool_t *)head, size, align);
}

void *mmpool_alloc_slow(mmpool_t *head, size_t size, size_t align)
{
    if (MMPOOL_LIKELY(size <= MMPOOL_MAX_ALLOC && align - 1 < sizeof(object_t) &&
                      (align & (align - 1)) == 0)) {
        return alloc_linked((pool_t *)head, size, sizeof(object_t));
    }
    return alloc_unusual(head, size, align);
}

bool mmpool_extend(mmpool_t *pool, const char *end, size_t extra)
{
    (void)pool;
    (void)end;
    (void)extra;
    return false;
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

void mmpool_destroy_large(mmpool_large_t *large)
{
    if (large) {
        mmpool_system_free(large, sizeof(mmpool_entry_t) + ((mmpool_entry_t *)large)->held);
    }
}

static void free_objects(pool_t *pool, object_t *keep, size_t kept_bytes)
{
    for (object_t *object = pool->objects; object != keep;) {
        object_t *next = object->next;
        free(object);
        object = next;
    }
    mmpool_count(&mmpool_thread()->bytes_held, kept_bytes - pool->object_bytes);
    mmpool_refund(&pool->head, pool->object_bytes - kept_bytes);
    pool->objects = keep;
    pool->object_bytes = kept_bytes;
}

mmpool_mark_t mmpool_mark(mmpool_t *head)
{
    mmpool_mark_t mark = mmpool_chain_mark(head);
    mark.block = ((pool_t *)head)->objects;
    mark.used = ((pool_t *)head)->object_bytes;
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
    mmpool_stats_t stats = {.bytes_used = pool->object_bytes,
                            .bytes_held = sizeof *pool + pool->object_bytes};
    mmpool_chain_measure(head, &stats);
    return stats;
}
