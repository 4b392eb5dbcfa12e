/*
 * The size classes as a thread sees them. It allocates from its own list, keeps one full batch in
 * reserve so that it does not swing at a boundary, and trades whole batches with the store.
 */
#include <mmpool/classes.h>

#include <string.h>

#include "class_store.h"
#include "fork.h"

#define BIG_HEADER MMPOOL_ALIGNMENT
#define STEADY_REFILLS 4

static atomic_size_t big_objects;
static atomic_size_t big_bytes;
static mmpool_owner_t classes_owner;

static size_t class_of_size(size_t size)
{
    return size == 0 ? 0 : (size - 1) / MMPOOL_CLASS_STEP;
}

/* Looking at a tag lifts its poison for a moment, which a sweep must not do at the same time. */
static tag_t read_tag(const void *object)
{
    if (!mmpool_watched) {
        return *tag_of(object);
    }
    tag_t tag;
    pthread_mutex_lock(&mmpool_store_lock);
    mmpool_peek(&tag, tag_of(object));
    pthread_mutex_unlock(&mmpool_store_lock);
    return tag;
}

static bool may_cache(void)
{
    return mmpool_thread()->attached && !mmpool_watched;
}

/* Brings the counters up to date, given the `listed` objects on the cache's list. */
static void recount(mmpool_class_cache_t *cache, size_t index, size_t listed)
{
    size_t batch = batch_of_class(index);
    atomic_store_explicit(&cache->room, batch - listed, memory_order_relaxed);
    atomic_store_explicit(&cache->capacity, cache->spare ? 2 * batch : batch, memory_order_relaxed);
}

/*
 * Threads should share few cache lines. So one takes all the free objects that it has room for,
 * and not a part of what another left; and if it keeps coming back, several refills side by side.
 */
static size_t refill_list(void **list, size_t index)
{
    uint32_t *refills = &mmpool_self.class_refills[index];
    size_t to_carve = MMPOOL_CLASS_REFILL * (size_t)(*refills / STEADY_REFILLS);
    if (to_carve < batch_of_class(index) / 4) {
        *refills += 1 + *refills / STEADY_REFILLS;
    }
    void **end = list;
    size_t listed = 0;
    for (; listed < batch_of_class(index); listed++) {
        void *object = mmpool_store_take(index, listed <= to_carve);
        if (!object) {
            break;
        }
        *end = object;
        end = object;
    }
    *end = NULL;
    return listed;
}

/* Fills the thread's empty list with a batch, or else with refills. */
static void fill_cache(mmpool_class_cache_t *cache, size_t index)
{
    size_t listed = batch_of_class(index);
    cache->free = cache->spare;
    cache->spare = NULL;
    if (!cache->free) {
        pthread_mutex_lock(&mmpool_store_lock);
        cache->free = mmpool_store_take_batch(index);
        if (!cache->free) {
            void *list = NULL; /* apart from the cache, which a sweep empties */
            listed = refill_list(&list, index);
            cache->free = list;
        }
        pthread_mutex_unlock(&mmpool_store_lock);
    }
    recount(cache, index, listed);
}

static void *take_small(size_t index)
{
    if (!may_cache()) {
        pthread_mutex_lock(&mmpool_store_lock);
        void *object = mmpool_store_take(index, true);
        pthread_mutex_unlock(&mmpool_store_lock);
        return object;
    }
    mmpool_class_cache_t *cache = &mmpool_self.classes[index];
    if (!cache->free) {
        fill_cache(cache, index);
    }
    if (!cache->free) {
        return NULL;
    }
    mmpool_count(&cache->room, 1);
    return pop_object(&cache->free);
}

/* The thread's list has no room: it is a full batch, or was never granted any. */
static void put_small(size_t index, void *object)
{
    if (!may_cache()) {
        pthread_mutex_lock(&mmpool_store_lock);
        mmpool_store_put(index, object);
        pthread_mutex_unlock(&mmpool_store_lock);
        return;
    }
    mmpool_class_cache_t *cache = &mmpool_self.classes[index];
    if (cache->spare) {
        pthread_mutex_lock(&mmpool_store_lock);
        mmpool_store_put_batch(index, cache->spare);
        pthread_mutex_unlock(&mmpool_store_lock);
    }
    cache->spare = cache->free;
    cache->free = NULL;
    push_object(&cache->free, object);
    recount(cache, index, 1);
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
    tag_t tag = read_tag(object);
    if (tag >= MMPOOL_CLASS_COUNT) {
        atomic_fetch_sub_explicit(&big_objects, 1, memory_order_relaxed);
        atomic_fetch_sub_explicit(&big_bytes, tag, memory_order_relaxed);
        mmpool_system_free((char *)object - BIG_HEADER, BIG_HEADER + tag + MMPOOL_GUARD_SIZE);
        return;
    }
    mmpool_allow(object, size_of_class(tag), MMPOOL_POISONED);
    put_small(tag, object);
}

static MMPOOL_NOINLINE void *alloc_slow(size_t size)
{
    void *object = size > MMPOOL_CLASS_MAX ? alloc_big(size) : take_small(class_of_size(size));
    if (!object) {
        return NULL;
    }
    mmpool_allow(object, size, MMPOOL_FRESH);
    if (!mmpool_guard_track(&classes_owner, object, size)) {
        give_back(object);
        return NULL;
    }
    return object;
}

static MMPOOL_NOINLINE void free_slow(void *object)
{
    if (object && mmpool_guard_release(&classes_owner, object)) {
        give_back(object);
    }
}

/* The caches stay empty while a tool is watching, so the fast paths need not tell it anything. */
MMPOOL_ALWAYS_INLINE void *alloc_cached(mmpool_thread_t *self, size_t size)
{
    if (MMPOOL_LIKELY(size - 1 < MMPOOL_CLASS_MAX)) {
        mmpool_class_cache_t *cache = &self->classes[(size - 1) / MMPOOL_CLASS_STEP];
        void *object = cache->free;
        if (MMPOOL_LIKELY(object)) {
            __builtin_memcpy(&cache->free, object, sizeof object);
            mmpool_count(&cache->room, 1);
            return object;
        }
    }
    return alloc_slow(size);
}

MMPOOL_ALWAYS_INLINE void free_cached(mmpool_thread_t *self, void *memory)
{
    if (MMPOOL_LIKELY(memory && !mmpool_watched && *tag_of(memory) < MMPOOL_CLASS_COUNT)) {
        mmpool_class_cache_t *cache = &self->classes[*tag_of(memory)];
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

static MMPOOL_NOINLINE void *alloc_in_plugin(size_t size)
{
    return alloc_cached(&mmpool_self, size);
}

static MMPOOL_NOINLINE void free_in_plugin(void *memory)
{
    free_cached(&mmpool_self, memory);
}

void *mmpool_class_alloc(size_t size)
{
    if (!MMPOOL_LIKELY(mmpool_self_offset)) {
        return alloc_in_plugin(size);
    }
    return alloc_cached(mmpool_self_by_offset(), size);
}

void mmpool_class_free(void *memory)
{
    if (MMPOOL_LIKELY(mmpool_self_offset)) {
        free_cached(mmpool_self_by_offset(), memory);
    } else {
        free_in_plugin(memory);
    }
}

size_t mmpool_class_usable_size(const void *memory)
{
    if (!memory || !mmpool_guard_live(&classes_owner, memory)) {
        return 0;
    }
    tag_t tag = read_tag(memory);
    return mmpool_guard_usable(&classes_owner, memory,
                               tag < MMPOOL_CLASS_COUNT ? size_of_class(tag) : tag);
}

/* Leaves a big object to realloc, which can often spare the copy. */
static void *resize_big(void *object, size_t old_size, size_t size)
{
    if (size > MMPOOL_REQUEST_MAX || !mmpool_system_permits(BIG_HEADER + size)) {
        return NULL;
    }
    char *memory = realloc((char *)object - BIG_HEADER, BIG_HEADER + size);
    if (!memory) {
        return NULL;
    }
    *tag_of(memory + BIG_HEADER) = size;
    mmpool_count(&mmpool_thread()->bytes_held, size - old_size);
    atomic_fetch_add_explicit(&big_bytes, size - old_size, memory_order_relaxed);
    return memory + BIG_HEADER;
}

void *mmpool_class_resize(void *memory, size_t size)
{
    if (!memory) {
        return mmpool_class_alloc(size);
    }
    if (!mmpool_guard_live(&classes_owner, memory)) {
        return NULL;
    }
    size_t usable = mmpool_class_usable_size(memory);
    if (!mmpool_watched && usable > MMPOOL_CLASS_MAX && size > MMPOOL_CLASS_MAX) {
        return resize_big(memory, usable, size);
    }
    if (size <= usable && class_of_size(size) == class_of_size(usable)) {
        return memory;
    }
    void *moved = mmpool_class_alloc(size);
    if (!moved) {
        return size <= usable ? memory : NULL;
    }
    memcpy(moved, memory, mmpool_min(size, usable));
    mmpool_class_free(memory);
    return moved;
}

void mmpool_class_trim(void)
{
    pthread_mutex_lock(&mmpool_store_lock);
    mmpool_store_sweep(true);
    pthread_mutex_unlock(&mmpool_store_lock);
    mmpool_system_trim();
}

static void release_classes(void)
{
    pthread_mutex_lock(&mmpool_store_lock);
    mmpool_store_flush();
    pthread_mutex_unlock(&mmpool_store_lock);
}

/* A plugin that is unloaded would otherwise leave its empty chunks behind. */
__attribute__((destructor(102))) static void close_classes(void)
{
    pthread_mutex_lock(&mmpool_store_lock);
    mmpool_store_sweep(false);
    pthread_mutex_unlock(&mmpool_store_lock);
}

mmpool_class_stats_t mmpool_class_stats(void)
{
    mmpool_class_stats_t stats = {.live = big_objects, .live_bytes = big_bytes};
    pthread_mutex_lock(&mmpool_store_lock);
    mmpool_thread_count_cached(stats.free);
    mmpool_store_measure(&stats);
    pthread_mutex_unlock(&mmpool_store_lock);
    return stats;
}

static void classes_census(mmpool_owner_t *unused, mmpool_report_t *report)
{
    (void)unused;
    mmpool_class_stats_t stats = mmpool_class_stats();
    report->objects = stats.live;
    report->bytes = stats.live_bytes;
}

__attribute__((constructor(101))) static void open_classes(void)
{
    mmpool_thread_add_cache(release_classes);
    mmpool_hold_at_fork(MMPOOL_LOCK_CLASSES, &mmpool_store_lock, NULL);
    mmpool_owner_open(&classes_owner, "classes", classes_census);
}
