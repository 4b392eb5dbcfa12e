/*
 * Each object follows an 8-byte tag that names its class, which is why freeing needs no size. Tag
 * and object make a slot, rounded up to 16 bytes so that every object is aligned as malloc aligns.
 * Threads allocate from their own caches, and trade with the shared lists under one lock.
 */
#include <mmpool/classes.h>

#include <pthread.h>

#include "guard.h"
#include "system.h"

typedef size_t tag_t; /* a class's index, or a bigger object's size */

#define TAG_SPACE 8
#define BIG_HEADER MMPOOL_ALIGNMENT

/* Its size leaves the first slot's object aligned. */
typedef union chunk {
    union chunk *next;
    char space[MMPOOL_ALIGNMENT - TAG_SPACE];
} chunk_t;

typedef struct {
    void *free;
    size_t free_count;
    size_t carved;
} class_t;

static struct {
    pthread_mutex_t lock;
    class_t classes[MMPOOL_CLASS_COUNT];
    chunk_t *chunks;
    size_t chunk_count;
    size_t chunk_bytes;
    char *uncarved;
    size_t uncarved_bytes;
} shared = {.lock = PTHREAD_MUTEX_INITIALIZER};

static atomic_size_t big_objects;
static atomic_size_t big_bytes;
static mmpool_owner_t owner;

static size_t size_of_class(size_t index)
{
    return (index + 1) * MMPOOL_CLASS_STEP;
}

static size_t slot_of_class(size_t index)
{
    return mmpool_round_up(TAG_SPACE + size_of_class(index) + MMPOOL_GUARD_SIZE, MMPOOL_ALIGNMENT);
}

static size_t class_of_size(size_t size)
{
    return size == 0 ? 0 : (size - 1) / MMPOOL_CLASS_STEP;
}

static tag_t *tag_of(void *object)
{
    return (tag_t *)((char *)object - TAG_SPACE);
}

static void push(void **list, void *object)
{
    mmpool_set_next_free(object, *list);
    *list = object;
}

static void *pop(void **list)
{
    void *object = *list;
    *list = mmpool_next_free(object);
    return object;
}

/* From here to refill, the caller holds the lock. */

static void push_shared(size_t index, void *object)
{
    push(&shared.classes[index].free, object);
    shared.classes[index].free_count++;
}

static void *pop_shared(size_t index)
{
    shared.classes[index].free_count--;
    return pop(&shared.classes[index].free);
}

static void carve(size_t index)
{
    tag_t tag = index;
    mmpool_poke(shared.uncarved, &tag);
    push_shared(index, shared.uncarved + TAG_SPACE);
    shared.classes[index].carved++;
    shared.uncarved += slot_of_class(index);
    shared.uncarved_bytes -= slot_of_class(index);
}

static void carve_remainder(void)
{
    for (size_t index = MMPOOL_CLASS_COUNT; index-- > 0;) {
        if (slot_of_class(index) <= shared.uncarved_bytes) {
            carve(index);
        }
    }
}

static bool add_chunk(size_t index)
{
    size_t size = 2 * MMPOOL_CLASS_REFILL * slot_of_class(index) +
                  mmpool_round_up(shared.chunk_bytes / 16, MMPOOL_ALIGNMENT);
    chunk_t *chunk = mmpool_system_alloc(sizeof *chunk + size);
    if (!chunk) {
        return false;
    }
    chunk->next = shared.chunks;
    shared.chunks = chunk;
    shared.chunk_count++;
    shared.chunk_bytes += size;
    shared.uncarved = (char *)(chunk + 1);
    shared.uncarved_bytes = size;
    mmpool_mark(shared.uncarved, size, MMPOOL_POISONED);
    return true;
}

static void share_cached(size_t index, size_t count)
{
    mmpool_class_cache_t *cache = &mmpool_self.classes[index];
    for (; count > 0 && cache->free; count--) {
        push_shared(index, pop(&cache->free));
        mmpool_count(&cache->room, 1);
    }
}

/* Makes a free object of a larger class the memory to carve from. */
static bool split_larger(size_t index)
{
    for (size_t larger = index + 1; larger < MMPOOL_CLASS_COUNT; larger++) {
        share_cached(larger, 1);
        if (shared.classes[larger].free) {
            shared.classes[larger].carved--;
            shared.uncarved = (char *)tag_of(pop_shared(larger));
            shared.uncarved_bytes = slot_of_class(larger);
            return true;
        }
    }
    return false;
}

static bool refill(size_t index)
{
    if (shared.uncarved_bytes < slot_of_class(index)) {
        carve_remainder();
        if (!add_chunk(index) && !split_larger(index)) {
            return false;
        }
    }
    for (int i = 0; i < MMPOOL_CLASS_REFILL && shared.uncarved_bytes >= slot_of_class(index); i++) {
        carve(index);
    }
    return true;
}

/* Takes one object from the shared list, and the rest of a refill into the thread's empty cache. */
static void *take_shared(size_t index)
{
    mmpool_class_cache_t *cache = &mmpool_thread()->classes[index];
    size_t batch = mmpool_self.attached && !mmpool_watched ? MMPOOL_CLASS_REFILL : 1;
    void *object = NULL;
    pthread_mutex_lock(&shared.lock);
    if (shared.classes[index].free || refill(index)) {
        object = pop_shared(index);
        for (size_t i = 1; i < batch && shared.classes[index].free; i++) {
            push(&cache->free, pop_shared(index));
            mmpool_count(&cache->room, (size_t)-1);
        }
    }
    pthread_mutex_unlock(&shared.lock);
    return object;
}

static void *alloc_big(size_t size)
{
    char *memory = size <= MMPOOL_REQUEST_MAX
                       ? mmpool_system_alloc(BIG_HEADER + size + MMPOOL_GUARD_SIZE)
                       : NULL;
    if (!memory) {
        return NULL;
    }
    mmpool_poke(tag_of(memory + BIG_HEADER), &size);
    atomic_fetch_add_explicit(&big_objects, 1, memory_order_relaxed);
    atomic_fetch_add_explicit(&big_bytes, size, memory_order_relaxed);
    return memory + BIG_HEADER;
}

static void give_back(void *object)
{
    tag_t tag;
    mmpool_peek(&tag, tag_of(object));
    if (tag >= MMPOOL_CLASS_COUNT) {
        atomic_fetch_sub_explicit(&big_objects, 1, memory_order_relaxed);
        atomic_fetch_sub_explicit(&big_bytes, tag, memory_order_relaxed);
        mmpool_system_free((char *)object - BIG_HEADER, BIG_HEADER + tag + MMPOOL_GUARD_SIZE);
        return;
    }
    mmpool_mark(object, size_of_class(tag), MMPOOL_POISONED);
    mmpool_thread();
    pthread_mutex_lock(&shared.lock);
    share_cached(tag, MMPOOL_CACHED_PER_CLASS / 2);
    push_shared(tag, object);
    pthread_mutex_unlock(&shared.lock);
}

static MMPOOL_NOINLINE void *alloc_slow(size_t size)
{
    void *object = size > MMPOOL_CLASS_MAX ? alloc_big(size) : take_shared(class_of_size(size));
    if (!object) {
        return NULL;
    }
    mmpool_mark(object, size, MMPOOL_FRESH);
    if (!mmpool_guard_track(&owner, object, size)) {
        give_back(object);
        return NULL;
    }
    return object;
}

static MMPOOL_NOINLINE void free_slow(void *object)
{
    if (object && mmpool_guard_release(&owner, object)) {
        give_back(object);
    }
}

/* The caches stay empty while a tool is watching, so the fast paths need not tell it anything. */
void *mmpool_class_alloc(size_t size)
{
    if (MMPOOL_LIKELY(size <= MMPOOL_CLASS_MAX)) {
        mmpool_class_cache_t *cache = &mmpool_self.classes[class_of_size(size)];
        void *object = cache->free;
        if (MMPOOL_LIKELY(object)) {
            __builtin_memcpy(&cache->free, object, sizeof object);
            mmpool_count(&cache->room, 1);
            return object;
        }
    }
    return alloc_slow(size);
}

void mmpool_class_free(void *memory)
{
    if (MMPOOL_LIKELY(memory && !mmpool_watched && *tag_of(memory) < MMPOOL_CLASS_COUNT)) {
        mmpool_class_cache_t *cache = &mmpool_self.classes[*tag_of(memory)];
        uint64_t room = mmpool_counted(&cache->room);
        if (MMPOOL_LIKELY(room > 0)) {
            atomic_store_explicit(&cache->room, room - 1, memory_order_relaxed);
            __builtin_memcpy(memory, &cache->free, sizeof memory);
            cache->free = memory;
            return;
        }
    }
    free_slow(memory);
}

static void release_classes(void)
{
    pthread_mutex_lock(&shared.lock);
    for (size_t index = 0; index < MMPOOL_CLASS_COUNT; index++) {
        share_cached(index, MMPOOL_CACHED_PER_CLASS);
    }
    pthread_mutex_unlock(&shared.lock);
}

__attribute__((constructor(101))) static void add_cache(void)
{
    mmpool_thread_add_cache(release_classes);
}

mmpool_class_stats_t mmpool_class_stats(void)
{
    mmpool_class_stats_t stats = {.live = big_objects, .live_bytes = big_bytes};
    pthread_mutex_lock(&shared.lock);
    mmpool_thread_count_cached(stats.free);
    stats.chunks = shared.chunk_count;
    stats.chunk_bytes = shared.chunk_bytes;
    for (size_t index = 0; index < MMPOOL_CLASS_COUNT; index++) {
        size_t carved = shared.classes[index].carved;
        stats.free[index] += shared.classes[index].free_count;
        size_t live = carved > stats.free[index] ? carved - stats.free[index] : 0;
        stats.live += live;
        stats.live_bytes += live * size_of_class(index);
    }
    pthread_mutex_unlock(&shared.lock);
    return stats;
}

static void census(mmpool_owner_t *unused, mmpool_report_t *report)
{
    (void)unused;
    mmpool_class_stats_t stats = mmpool_class_stats();
    report->objects = stats.live;
    report->bytes = stats.live_bytes;
}

__attribute__((constructor(101))) static void open_classes(void)
{
    mmpool_owner_open(&owner, "classes", census);
}
