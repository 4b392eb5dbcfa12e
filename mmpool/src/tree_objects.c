/* The objects of a tree pool. A header before each names its pool and its size. */
#include "guard.h"
#include "system.h"
#include "tree_node.h"

#define FIRST_CHUNK ((size_t)2048)
#define LARGEST_CHUNK ((size_t)65536)

typedef mmpool_tree_objects_t objects_t;

typedef struct {
    _Alignas(MMPOOL_ALIGNMENT) mmpool_tree_node_t *node; /* of a free object: the next free */
    size_t size;
} header_t;

typedef struct {
    mmpool_link_t link;
    header_t header;
} separate_t;

typedef struct mmpool_tree_chunk {
    _Alignas(MMPOOL_ALIGNMENT) struct mmpool_tree_chunk *next;
    size_t size;
} chunk_t;

static const mmpool_owner_t owner = {.allocator = "tree"};

/* A watching tool learns the most from a malloc per object: red zones, quarantine, stack traces. */
static bool is_separate(size_t size)
{
    return !MMPOOL_POOLED || size > MMPOOL_TREE_SMALL_MAX || mmpool_watched;
}

static size_t units_of(size_t size)
{
    return (size + MMPOOL_ALIGNMENT - 1) / MMPOOL_ALIGNMENT;
}

static size_t separate_size(size_t size)
{
    return sizeof(separate_t) + size + MMPOOL_GUARD_SIZE;
}

static header_t *alloc_separate(objects_t *objects, size_t size)
{
    separate_t *separate =
        size <= MMPOOL_REQUEST_MAX ? mmpool_system_alloc(separate_size(size)) : NULL;
    if (!separate) {
        return NULL;
    }
    if (!mmpool_guard_track(&owner, separate + 1, size)) {
        mmpool_system_free(separate, separate_size(size));
        return NULL;
    }
    mmpool_list_append(&objects->separate, &separate->link);
    return &separate->header;
}

static MMPOOL_NOINLINE bool add_chunk(objects_t *objects)
{
    size_t size = objects->chunks ? 2 * objects->chunks->size : FIRST_CHUNK;
    size = size < LARGEST_CHUNK ? size : LARGEST_CHUNK;
    chunk_t *chunk = mmpool_system_alloc(size);
    if (!chunk) {
        return false;
    }
    *chunk = (chunk_t){objects->chunks, size};
    objects->chunks = chunk;
    objects->uncarved = (char *)(chunk + 1);
    objects->uncarved_bytes = size - sizeof *chunk;
    return true;
}

static header_t *alloc_small(objects_t *objects, size_t size)
{
    size_t units = units_of(size);
    header_t *header = objects->free[units];
    if (header) {
        objects->free[units] = header->node;
        return header;
    }
    size_t slot = sizeof *header + units * MMPOOL_ALIGNMENT;
    if (slot > objects->uncarved_bytes && !add_chunk(objects)) {
        return NULL;
    }
    header = (header_t *)objects->uncarved;
    objects->uncarved += slot;
    objects->uncarved_bytes -= slot;
    return header;
}

static objects_t *enter(mmpool_tree_node_t *node)
{
    if (node->locked) {
        pthread_mutex_lock(&node->lock);
    }
    return &node->objects;
}

static void leave(mmpool_tree_node_t *node)
{
    if (node->locked) {
        pthread_mutex_unlock(&node->lock);
    }
}

void *mmpool_tree_alloc(mmpool_tree_t pool, size_t size)
{
    if (!mmpool_tree_current(pool)) {
        return NULL;
    }
    objects_t *objects = enter(pool.node);
    header_t *header =
        is_separate(size) ? alloc_separate(objects, size) : alloc_small(objects, size);
    if (header) {
        *header = (header_t){pool.node, size};
        objects->stats.live++;
        objects->stats.live_bytes += size;
    }
    leave(pool.node);
    return header ? header + 1 : NULL;
}

void mmpool_tree_free(void *object)
{
    if (!object || !mmpool_guard_release(&owner, object)) {
        return;
    }
    header_t *header = (header_t *)object - 1;
    mmpool_tree_node_t *node = header->node;
    size_t size = header->size;
    objects_t *objects = enter(node);
    objects->stats.live--;
    objects->stats.live_bytes -= size;
    if (is_separate(size)) {
        separate_t *separate = (separate_t *)object - 1;
        mmpool_list_remove(&separate->link);
        mmpool_system_free(separate, separate_size(size));
    } else {
        header->node = objects->free[units_of(size)];
        objects->free[units_of(size)] = header;
    }
    leave(node);
}

size_t mmpool_tree_size(const void *object)
{
    return object ? ((const header_t *)object - 1)->size : 0;
}

mmpool_tree_stats_t mmpool_tree_stats(mmpool_tree_t pool)
{
    mmpool_tree_stats_t stats = {0};
    if (mmpool_tree_current(pool)) {
        stats = enter(pool.node)->stats;
        leave(pool.node);
    }
    return stats;
}

void mmpool_tree_objects_init(objects_t *objects)
{
    *objects = (objects_t){0};
    mmpool_list_init(&objects->separate);
}

void mmpool_tree_objects_clear(objects_t *objects)
{
    for (mmpool_link_t *link = objects->separate.next; link != &objects->separate;) {
        separate_t *separate = (separate_t *)link;
        link = link->next;
        (void)mmpool_guard_release(&owner, separate + 1);
        mmpool_system_free(separate, separate_size(separate->header.size));
    }
    while (objects->chunks) {
        chunk_t *chunk = objects->chunks;
        objects->chunks = chunk->next;
        mmpool_system_free(chunk, chunk->size);
    }
}
