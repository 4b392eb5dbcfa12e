/*
 * A chunk is an unbroken row of slots and gaps, so it can be walked by its tags. Before the store
 * grows while much of it is free, a sweep merges free neighbours into gaps that serve any class.
 */
#include "class_store.h"

/* Gaps are listed by size in steps of 16. Those on the last list hold a slot of any class. */
#define GAP_LISTS 12
#define LEAST_TO_SWEEP ((size_t)64 << 10)

/* Its size leaves the first slot's object aligned. */
typedef struct store_chunk {
    _Alignas(TAG_SPACE) struct store_chunk *next;
    _Alignas(TAG_SPACE) size_t size;
    char padding[TAG_SPACE];
} store_chunk_t;

typedef struct {
    void *free;
    void *batches;     /* linked through the tags of their first objects */
    size_t free_count; /* in both */
    size_t carved;
} class_t;

pthread_mutex_t mmpool_store_lock = PTHREAD_MUTEX_INITIALIZER;

static struct {
    class_t classes[MMPOOL_CLASS_COUNT];
    void *gaps[GAP_LISTS];
    store_chunk_t *chunks;
    size_t chunk_count;
    size_t chunk_bytes;
    char *uncarved;
    size_t uncarved_bytes;
} store;

void mmpool_store_put(size_t index, void *object)
{
    push_object(&store.classes[index].free, object);
    store.classes[index].free_count++;
}

void mmpool_store_put_batch(size_t index, void *batch)
{
    class_t *class = &store.classes[index];
    mmpool_set_next_free(tag_of(batch), class->batches);
    class->batches = batch;
    class->free_count += batch_of_class(index);
}

void *mmpool_store_take_batch(size_t index)
{
    class_t *class = &store.classes[index];
    void *batch = class->batches;
    if (batch) {
        class->batches = mmpool_next_free(tag_of(batch));
        class->free_count -= batch_of_class(index);
        mmpool_poke(tag_of(batch), &index);
    }
    return batch;
}

static void *take_free(size_t index)
{
    class_t *class = &store.classes[index];
    if (!class->free) {
        class->free = mmpool_store_take_batch(index);
        if (!class->free) {
            return NULL;
        }
        class->free_count += batch_of_class(index);
    }
    class->free_count--;
    return pop_object(&class->free);
}

void mmpool_store_flush(void)
{
    for (size_t index = 0; index < MMPOOL_CLASS_COUNT; index++) {
        mmpool_class_cache_t *cache = &mmpool_self.classes[index];
        while (cache->free) {
            mmpool_store_put(index, pop_object(&cache->free));
        }
        if (cache->spare) {
            mmpool_store_put_batch(index, cache->spare);
            cache->spare = NULL;
        }
        atomic_store_explicit(&cache->room, 0, memory_order_relaxed);
        atomic_store_explicit(&cache->capacity, 0, memory_order_relaxed);
    }
}

static void carve_slot(size_t index)
{
    mmpool_poke(store.uncarved, &index);
    mmpool_store_put(index, store.uncarved + TAG_SPACE);
    store.classes[index].carved++;
    store.uncarved += slot_of_class(index);
    store.uncarved_bytes -= slot_of_class(index);
}

static void add_gap(char *gap, size_t size)
{
    if (size > 0) {
        mmpool_poke(gap, &size);
        push_object(&store.gaps[mmpool_min(size / MMPOOL_ALIGNMENT, GAP_LISTS - 1)],
                    gap + TAG_SPACE);
    }
}

static void stop_carving(void)
{
    add_gap(store.uncarved, store.uncarved_bytes);
    store.uncarved_bytes = 0;
}

static void carve_remainder(void)
{
    for (size_t index = MMPOOL_CLASS_COUNT; store.uncarved_bytes > 0 && index-- > 0;) {
        if (slot_of_class(index) <= store.uncarved_bytes) {
            carve_slot(index);
        }
    }
    stop_carving();
}

/* Lists the chunk's gaps, merged; or lists nothing and returns false if it is all one gap. */
static bool sweep_chunk(store_chunk_t *chunk, bool discard)
{
    char *end = (char *)(chunk + 1) + chunk->size;
    for (char *place = (char *)(chunk + 1); place < end;) {
        size_t gap = 0;
        tag_t tag = 0;
        for (; place + gap < end; gap += tag) {
            mmpool_peek(&tag, place + gap);
            if (tag < MMPOOL_CLASS_COUNT) {
                break;
            }
        }
        if (gap == chunk->size) {
            return false;
        }
        add_gap(place, gap);
        if (discard && gap > MMPOOL_ALIGNMENT) {
            mmpool_system_discard(place + MMPOOL_ALIGNMENT, gap - MMPOOL_ALIGNMENT);
        }
        place += gap + (place + gap < end ? slot_of_class(tag) : 0);
    }
    return true;
}

void mmpool_store_sweep(bool discard)
{
    mmpool_store_flush();
    stop_carving();
    for (size_t index = 0; index < MMPOOL_CLASS_COUNT; index++) {
        tag_t gap = slot_of_class(index);
        for (void *object = take_free(index); object; object = take_free(index)) {
            mmpool_poke(tag_of(object), &gap);
            store.classes[index].carved--;
        }
    }
    __builtin_memset(store.gaps, 0, sizeof store.gaps);
    for (store_chunk_t **link = &store.chunks; *link;) {
        store_chunk_t *chunk = *link;
        if (sweep_chunk(chunk, discard)) {
            link = &chunk->next;
            continue;
        }
        *link = chunk->next;
        store.chunk_count--;
        store.chunk_bytes -= chunk->size;
        mmpool_system_free(chunk, sizeof *chunk + chunk->size);
    }
}

/* A sweep walks everything and leaves no object free, so a fixed share of frees pays for each. */
static bool worth_sweeping(void)
{
    size_t idle = 0;
    for (size_t index = 0; index < MMPOOL_CLASS_COUNT; index++) {
        const mmpool_class_cache_t *cache = &mmpool_self.classes[index];
        size_t cached = mmpool_counted(&cache->capacity) - mmpool_counted(&cache->room);
        idle += (store.classes[index].free_count + cached) * slot_of_class(index);
    }
    return idle >= LEAST_TO_SWEEP && idle >= store.chunk_bytes / 4;
}

/* The next three each find memory to carve a class from, or return false. */

static bool use_gap(size_t index)
{
    for (size_t list = slot_of_class(index) / MMPOOL_ALIGNMENT; list < GAP_LISTS; list++) {
        if (store.gaps[list]) {
            store.uncarved = (char *)tag_of(pop_object(&store.gaps[list]));
            mmpool_peek(&store.uncarved_bytes, store.uncarved);
            return true;
        }
    }
    return false;
}

static bool use_new_chunk(size_t index)
{
    size_t size = 2 * MMPOOL_CLASS_REFILL * slot_of_class(index) +
                  mmpool_round_up(store.chunk_bytes / 16, MMPOOL_ALIGNMENT);
    store_chunk_t *chunk = mmpool_system_alloc(sizeof *chunk + size);
    if (!chunk) {
        return false;
    }
    *chunk = (store_chunk_t){.next = store.chunks, .size = size};
    store.chunks = chunk;
    store.chunk_count++;
    store.chunk_bytes += size;
    store.uncarved = (char *)(chunk + 1);
    store.uncarved_bytes = size;
    mmpool_allow(store.uncarved, size, MMPOOL_POISONED);
    return true;
}

static bool use_larger_object(size_t index)
{
    mmpool_store_flush();
    for (size_t larger = index + 1; larger < MMPOOL_CLASS_COUNT; larger++) {
        void *object = take_free(larger);
        if (object) {
            store.classes[larger].carved--;
            store.uncarved = (char *)tag_of(object);
            store.uncarved_bytes = slot_of_class(larger);
            return true;
        }
    }
    return false;
}

static bool find_memory(size_t index)
{
    carve_remainder();
    if (use_gap(index)) {
        return true;
    }
    if (worth_sweeping()) {
        mmpool_store_sweep(false);
    }
    return use_gap(index) || use_new_chunk(index) || use_larger_object(index);
}

void *mmpool_store_take(size_t index, bool refill)
{
    void *object = take_free(index);
    size_t slot = slot_of_class(index);
    if (object || !refill || (store.uncarved_bytes < slot && !find_memory(index))) {
        return object;
    }
    for (int i = 0; i < MMPOOL_CLASS_REFILL && store.uncarved_bytes >= slot; i++) {
        carve_slot(index);
    }
    return take_free(index);
}

void mmpool_store_measure(mmpool_class_stats_t *stats)
{
    stats->chunks = store.chunk_count;
    stats->chunk_bytes = store.chunk_bytes;
    for (size_t index = 0; index < MMPOOL_CLASS_COUNT; index++) {
        size_t carved = store.classes[index].carved;
        stats->free[index] += store.classes[index].free_count;
        size_t live = carved > stats->free[index] ? carved - stats->free[index] : 0;
        stats->live += live;
        stats->live_bytes += live * size_of_class(index);
    }
}
