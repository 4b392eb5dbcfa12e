/* The objects of a tree pool. A header before each names its pool and its size. */
#include <string.h>

#include "buffers.h"
#include "tree_node.h"

#define FIRST_CHUNK ((size_t)2048)
#define LARGEST_CHUNK ((size_t)65536)
#define FREE_LISTS (MMPOOL_TREE_SMALL_MAX / MMPOOL_ALIGNMENT + 2)

typedef mmpool_tree_objects_t objects_t;

typedef struct {
    _Alignas(MMPOOL_ALIGNMENT) mmpool_tree_node_t *node; /* of a free object: the next free */
    size_t size;
} header_t;

typedef struct {
    mmpool_link_t link;
    header_t header;
} separate_t;

_Static_assert(sizeof(separate_t) == MMPOOL_BUFFER_HEADER, "a buffer starts with one");

typedef struct mmpool_tree_chunk {
    _Alignas(MMPOOL_ALIGNMENT) struct mmpool_tree_chunk *next;
    size_t size;
} tree_chunk_t;

static const mmpool_owner_t tree_owner = {.allocator = "tree"};

/* A watching tool learns the most from a malloc per object: red zones, quarantine, stack traces. */
static bool is_separate(size_t size)
{
    return !MMPOOL_POOLED || size > MMPOOL_TREE_SMALL_MAX || mmpool_watched;
}

static size_t units_of(size_t size)
{
    return (size + MMPOOL_ALIGNMENT - 1) / MMPOOL_ALIGNMENT;
}

static MMPOOL_NOINLINE header_t *alloc_separate(objects_t *objects, size_t size)
{
    separate_t *separate = mmpool_buffer_alloc(size);
    if (!separate) {
        return NULL;
    }
    if (!mmpool_guard_track(&tree_owner, separate + 1, size)) {
        mmpool_buffer_free(separate, size);
        return NULL;
    }
    mmpool_list_append(&objects->separate, &separate->link);
    return &separate->header;
}

static size_t slot_of(size_t size)
{
    return sizeof(header_t) + units_of(size) * MMPOOL_ALIGNMENT;
}

/* Makes any stretch of a chunk one free object, so that the chunk can be walked by its headers. */
static void list_free(objects_t *objects, char *place, size_t bytes)
{
    if (bytes > 0) {
        size_t size = bytes - sizeof(header_t);
        void **list = &objects->free[mmpool_min(units_of(size), FREE_LISTS - 1)];
        *(header_t *)place = (header_t){*list, size};
        *list = place;
    }
}

static void list_uncarved(objects_t *objects)
{
    list_free(objects, objects->uncarved, objects->uncarved_bytes);
    objects->uncarved_bytes = 0;
}

/* Lists the chunk's free objects, merged; or lists nothing and returns false if all is free. */
static bool merge_in_chunk(mmpool_tree_node_t *node, tree_chunk_t *chunk, bool discard)
{
    char *end = (char *)chunk + chunk->size;
    for (char *place = (char *)(chunk + 1); place < end;) {
        char *used = place;
        while (used < end && ((header_t *)used)->node != node) {
            used += slot_of(((header_t *)used)->size);
        }
        size_t bytes = (size_t)(used - place);
        if (bytes == chunk->size - sizeof *chunk) {
            return false;
        }
        list_free(&node->objects, place, bytes);
        if (discard && bytes > 0) {
            mmpool_system_discard(place + sizeof(header_t), bytes - sizeof(header_t));
        }
        place = used < end ? used + slot_of(((header_t *)used)->size) : end;
    }
    return true;
}

/* Merges free neighbours, so that they serve any size, and frees the empty chunks. */
static void sweep_pool(mmpool_tree_node_t *node, bool discard)
{
    objects_t *objects = &node->objects;
    list_uncarved(objects);
    memset(objects->free, 0, sizeof objects->free);
    objects->freed_bytes = 0;
    for (tree_chunk_t **link = &objects->chunks; *link;) {
        tree_chunk_t *chunk = *link;
        if (merge_in_chunk(node, chunk, discard)) {
            link = &chunk->next;
        } else {
            *link = chunk->next;
            objects->chunk_bytes -= chunk->size;
            mmpool_system_free(chunk, chunk->size);
        }
    }
}

static bool carve_from_free(objects_t *objects, size_t size)
{
    for (size_t list = units_of(size); list < FREE_LISTS; list++) {
        header_t *header = objects->free[list];
        if (header) {
            objects->free[list] = header->node;
            objects->uncarved = (char *)header;
            objects->uncarved_bytes = slot_of(header->size);
            return true;
        }
    }
    return false;
}

static bool carve_from_new_chunk(objects_t *objects)
{
    size_t size = mmpool_min(FIRST_CHUNK + objects->chunk_bytes, LARGEST_CHUNK);
    tree_chunk_t *chunk = mmpool_system_alloc(size);
    if (!chunk) {
        return false;
    }
    *chunk = (tree_chunk_t){objects->chunks, size};
    objects->chunks = chunk;
    objects->chunk_bytes += size;
    objects->uncarved = (char *)(chunk + 1);
    objects->uncarved_bytes = size - sizeof *chunk;
    return true;
}

/* A sweep walks the whole pool, so it waits until a quarter of that has been freed. */
static MMPOOL_NOINLINE bool find_room(mmpool_tree_node_t *node, size_t size)
{
    objects_t *objects = &node->objects;
    list_uncarved(objects);
    if (carve_from_free(objects, size)) {
        return true;
    }
    if (objects->freed_bytes > objects->chunk_bytes / 4) {
        sweep_pool(node, false);
        if (carve_from_free(objects, size)) {
            return true;
        }
    }
    return carve_from_new_chunk(objects);
}

static header_t *alloc_in_chunk(mmpool_tree_node_t *node, size_t size)
{
    objects_t *objects = &node->objects;
    header_t *header = objects->free[units_of(size)];
    if (header) {
        objects->free[units_of(size)] = header->node;
        return header;
    }
    if (slot_of(size) > objects->uncarved_bytes && !find_room(node, size)) {
        return NULL;
    }
    header = (header_t *)objects->uncarved;
    objects->uncarved += slot_of(size);
    objects->uncarved_bytes -= slot_of(size);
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

static inline void *hand_out(mmpool_tree_node_t *node, header_t *header, size_t size)
{
    *header = (header_t){node, size};
    node->objects.live++;
    node->objects.live_bytes += size;
    return header + 1;
}

static MMPOOL_NOINLINE void *alloc_in_node(mmpool_tree_node_t *node, size_t size)
{
    objects_t *objects = enter(node);
    header_t *header =
        is_separate(size) ? alloc_separate(objects, size) : alloc_in_chunk(node, size);
    void *object = header ? hand_out(node, header, size) : NULL;
    leave(node);
    return object;
}

void *mmpool_tree_alloc(mmpool_tree_t pool, size_t size)
{
    if (!mmpool_tree_current(pool)) {
        return NULL;
    }
    if (MMPOOL_LIKELY(size <= MMPOOL_TREE_SMALL_MAX && !pool.node->locked)) {
        void **list = &pool.node->objects.free[units_of(size)];
        header_t *header = *list;
        if (MMPOOL_LIKELY(header)) {
            *list = header->node;
            return hand_out(pool.node, header, size);
        }
    }
    return alloc_in_node(pool.node, size);
}

static inline void take_back(objects_t *objects, header_t *header)
{
    size_t size = header->size;
    objects->live--;
    objects->live_bytes -= size;
    if (is_separate(size)) {
        separate_t *separate = (separate_t *)(header + 1) - 1;
        mmpool_list_remove(&separate->link);
        mmpool_buffer_free(separate, size);
    } else {
        header->node = objects->free[units_of(size)];
        objects->free[units_of(size)] = header;
        objects->freed_bytes += sizeof *header + size;
    }
}

static MMPOOL_NOINLINE void take_back_locked(mmpool_tree_node_t *node, header_t *header)
{
    take_back(enter(node), header);
    leave(node);
}

void mmpool_tree_free(void *object)
{
    if (!object || !mmpool_guard_release(&tree_owner, object)) {
        return;
    }
    header_t *header = (header_t *)object - 1;
    if (header->node->locked) {
        take_back_locked(header->node, header);
    } else {
        take_back(&header->node->objects, header);
    }
}

static bool same_room(size_t size, size_t other)
{
    if (is_separate(size) != is_separate(other) || mmpool_watched) {
        return false;
    }
    return is_separate(size) ? mmpool_buffer_room(size) == mmpool_buffer_room(other)
                             : units_of(size) == units_of(other);
}

void *mmpool_tree_resize(mmpool_tree_t pool, void *object, size_t size)
{
    if (!object) {
        return mmpool_tree_alloc(pool, size);
    }
    if (!mmpool_guard_live(&tree_owner, object)) {
        return NULL;
    }
    header_t *header = (header_t *)object - 1;
    if (same_room(size, header->size)) {
        enter(header->node)->live_bytes += size - header->size;
        header->size = size;
        leave(header->node);
        return object;
    }
    void *moved = alloc_in_node(header->node, size);
    if (moved) {
        memcpy(moved, object, mmpool_min(size, header->size));
        mmpool_tree_free(object);
    }
    return moved;
}

void mmpool_tree_trim(mmpool_tree_t pool)
{
    if (mmpool_tree_current(pool)) {
        enter(pool.node);
        sweep_pool(pool.node, true);
        leave(pool.node);
        mmpool_buffers_release();
        mmpool_system_trim();
    }
}

size_t mmpool_tree_usable_size(const void *object)
{
    return mmpool_tree_size(object);
}

size_t mmpool_tree_size(const void *object)
{
    return object ? ((const header_t *)object - 1)->size : 0;
}

mmpool_tree_stats_t mmpool_tree_stats(mmpool_tree_t pool)
{
    mmpool_tree_stats_t stats = {0};
    if (mmpool_tree_current(pool)) {
        const objects_t *objects = enter(pool.node);
        stats = (mmpool_tree_stats_t){objects->live, objects->live_bytes};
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
        (void)mmpool_guard_release(&tree_owner, separate + 1);
        mmpool_buffer_free(separate, separate->header.size);
    }
    while (objects->chunks) {
        tree_chunk_t *chunk = objects->chunks;
        objects->chunks = chunk->next;
        mmpool_system_free(chunk, chunk->size);
    }
}
