#include <mmpool/slab.h>

#include "guard.h"
#include "system.h"

#define CACHE_LINE 64

typedef struct chunk {
    _Alignas(MMPOOL_ALIGNMENT) struct chunk *next;
} chunk_t;

typedef struct {
    mmpool_slab_t head;
    void *watched_free; /* stands in for head.free when the inline functions must not see it */
    size_t object_size;
    size_t stride;
    size_t objects_per_chunk;
    size_t uncarved; /* slots at the end of the newest chunk that were never handed out */
    chunk_t *chunks; /* newest first */
    bool bounded;
    mmpool_owner_t owner;
} slab_t;

/* The library's own copy of the header's inline functions. */
extern inline void *mmpool_slab_alloc(mmpool_slab_t *slab);
extern inline void mmpool_slab_free(mmpool_slab_t *slab, void *object);

static size_t chunk_size(const slab_t *slab)
{
    return sizeof(chunk_t) + slab->stride * slab->objects_per_chunk;
}

static char *slots_of(const chunk_t *chunk)
{
    return (char *)(chunk + 1);
}

static void *first_free(const slab_t *slab)
{
    return slab->head.unwatched ? slab->head.free : slab->watched_free;
}

static bool chunk_holds(const slab_t *slab, const chunk_t *chunk, const void *memory)
{
    return (uintptr_t)memory - (uintptr_t)slots_of(chunk) < slab->stride * slab->objects_per_chunk;
}

static bool add_chunk(slab_t *slab)
{
    size_t size = chunk_size(slab);
    chunk_t *chunk = slab->bounded ? mmpool_system_map(size) : mmpool_system_alloc(size);
    if (!chunk) {
        return false;
    }
    mmpool_allow(slots_of(chunk), size - sizeof *chunk, MMPOOL_POISONED);
    chunk->next = slab->chunks;
    slab->chunks = chunk;
    slab->uncarved = slab->objects_per_chunk;
    return true;
}

static void slab_census(mmpool_owner_t *owner, mmpool_report_t *report)
{
    slab_t *slab = MMPOOL_CONTAINER(owner, slab_t, owner);
    report->pointer = slab;
    report->objects = mmpool_slab_stats(&slab->head).live;
    report->bytes = report->objects * slab->object_size;
}

static size_t stride_for(size_t object_size)
{
    size_t stride = mmpool_round_up(object_size, sizeof(void *)) + MMPOOL_GUARD_SIZE;
    /* Objects a multiple of 1 KiB apart would all compete for the same few cache sets. */
    return stride % 1024 == 0 ? stride + CACHE_LINE : stride;
}

static mmpool_slab_t *create(size_t object_size, size_t objects, bool bounded)
{
    if (object_size == 0 || object_size > MMPOOL_REQUEST_MAX || objects == 0 ||
        objects > MMPOOL_REQUEST_MAX / stride_for(object_size)) {
        return NULL;
    }
    slab_t *slab = mmpool_system_alloc(sizeof *slab);
    if (!slab) {
        return NULL;
    }
    *slab = (slab_t){.head.unwatched = !mmpool_watched,
                     .object_size = object_size,
                     .stride = stride_for(object_size),
                     .objects_per_chunk = objects,
                     .bounded = bounded};
    if (bounded && !add_chunk(slab)) {
        mmpool_system_free(slab, sizeof *slab);
        return NULL;
    }
    mmpool_owner_open(&slab->owner, "slab", slab_census);
    return &slab->head;
}

mmpool_slab_t *mmpool_slab_create(size_t object_size, size_t objects_per_chunk)
{
    return create(object_size, objects_per_chunk, false);
}

mmpool_slab_t *mmpool_slab_create_bounded(size_t object_size, size_t objects)
{
    return create(object_size, objects, true);
}

void mmpool_slab_destroy(mmpool_slab_t *head)
{
    slab_t *slab = (slab_t *)head;
    if (!slab) {
        return;
    }
    mmpool_owner_close(&slab->owner);
    mmpool_guard_release_all(&slab->owner);
    while (slab->chunks) {
        chunk_t *chunk = slab->chunks;
        slab->chunks = chunk->next;
        if (slab->bounded) {
            mmpool_system_unmap(chunk, chunk_size(slab));
        } else {
            mmpool_system_free(chunk, chunk_size(slab));
        }
    }
    mmpool_system_free(slab, sizeof *slab);
}

static void *carve(slab_t *slab)
{
    if (slab->uncarved == 0 && (slab->bounded || !add_chunk(slab))) {
        return NULL;
    }
    return slots_of(slab->chunks) + (slab->objects_per_chunk - slab->uncarved--) * slab->stride;
}

static void push_watched(slab_t *slab, void *object)
{
    mmpool_allow(object, slab->stride, MMPOOL_POISONED);
    mmpool_set_next_free(object, slab->watched_free);
    slab->watched_free = object;
}

void *mmpool_slab_alloc_slow(mmpool_slab_t *head)
{
    slab_t *slab = (slab_t *)head;
    void *object = slab->watched_free;
    if (object) {
        slab->watched_free = mmpool_next_free(object);
    } else {
        object = carve(slab);
    }
    if (!object) {
        return NULL;
    }
    mmpool_allow(object, slab->object_size, MMPOOL_FRESH);
    if (!mmpool_guard_track(&slab->owner, object, slab->object_size)) {
        push_watched(slab, object);
        return NULL;
    }
    return object;
}

void mmpool_slab_free_slow(mmpool_slab_t *head, void *object)
{
    slab_t *slab = (slab_t *)head;
    if (mmpool_guard_release(&slab->owner, object)) {
        push_watched(slab, object);
    }
}

bool mmpool_slab_owns(const mmpool_slab_t *head, const void *memory)
{
    const slab_t *slab = (const slab_t *)head;
    const chunk_t *chunk = slab->chunks;
    while (chunk && !chunk_holds(slab, chunk, memory)) {
        chunk = chunk->next;
    }
    return chunk != NULL;
}

mmpool_slab_stats_t mmpool_slab_stats(const mmpool_slab_t *head)
{
    const slab_t *slab = (const slab_t *)head;
    mmpool_slab_stats_t stats = {0};
    for (const chunk_t *chunk = slab->chunks; chunk; chunk = chunk->next) {
        stats.chunks++;
    }
    stats.capacity = stats.chunks * slab->objects_per_chunk;
    stats.live = stats.capacity - slab->uncarved;
    for (void *object = first_free(slab); object; object = mmpool_next_free(object)) {
        stats.live--;
    }
    return stats;
}

static int by_address(const void *left, const void *right)
{
    uintptr_t one = *(const uintptr_t *)left;
    uintptr_t other = *(const uintptr_t *)right;
    return (one > other) - (one < other);
}

/* `freed` holds the `count` free objects' addresses, sorted. */
static void map_chunk(const slab_t *slab, const chunk_t *chunk, const uintptr_t *freed,
                      size_t count, FILE *out)
{
    size_t carved = slab->objects_per_chunk - (chunk == slab->chunks ? slab->uncarved : 0);
    fprintf(out, "chunk %p: ", (void *)slots_of(chunk));
    for (size_t i = 0; i < slab->objects_per_chunk; i++) {
        uintptr_t slot = (uintptr_t)slots_of(chunk) + i * slab->stride;
        if (i >= carved) {
            fputc('_', out);
        } else {
            fputc(bsearch(&slot, freed, count, sizeof slot, by_address) ? '.' : '#', out);
        }
    }
    fputc('\n', out);
}

int mmpool_slab_dump(const mmpool_slab_t *head, FILE *out)
{
    const slab_t *slab = (const slab_t *)head;
    mmpool_slab_stats_t stats = mmpool_slab_stats(head);
    size_t size = (stats.capacity - stats.live - slab->uncarved + 1) * sizeof(uintptr_t);
    uintptr_t *freed = mmpool_system_alloc(size);
    if (!freed) {
        return -1;
    }
    size_t count = 0;
    fputs(first_free(slab) ? "free:" : "free: none", out);
    for (void *object = first_free(slab); object; object = mmpool_next_free(object)) {
        fprintf(out, " %p", object);
        freed[count++] = (uintptr_t)object;
    }
    fputc('\n', out);
    qsort(freed, count, sizeof *freed, by_address);
    for (const chunk_t *chunk = slab->chunks; chunk; chunk = chunk->next) {
        map_chunk(slab, chunk, freed, count, out);
    }
    mmpool_system_free(freed, size);
    return ferror(out) ? -1 : 0;
}

size_t mmpool_slab_usable_size(const mmpool_slab_t *head)
{
    return ((const slab_t *)head)->object_size;
}

void *mmpool_slab_resize(mmpool_slab_t *head, void *object, size_t size)
{
    if (size > mmpool_slab_usable_size(head)) {
        return NULL;
    }
    if (!object) {
        return mmpool_slab_alloc(head);
    }
    return mmpool_guard_live(&((slab_t *)head)->owner, object) ? object : NULL;
}
