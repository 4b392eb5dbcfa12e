#include "thread.h"

#include <assert.h>
#include <link.h>
#include <pthread.h>
#include <string.h>
#include <sys/auxv.h>

#include "fork.h"

/* Blocks, large entries, size classes and the tree's buffers. */
#define CACHE_KINDS 4

_Thread_local mmpool_thread_t mmpool_self MMPOOL_TLS_MODEL;
uintptr_t mmpool_self_offset;

static pthread_mutex_t threads_lock = PTHREAD_MUTEX_INITIALIZER;
static mmpool_link_t threads = {&threads, &threads};
static mmpool_totals_t of_exited_threads;
static pthread_key_t exit_key;
static bool has_exit_key;
static bool unloading;
static size_t cached_by_lost_threads[MMPOOL_CLASS_COUNT];

/* Written only as the library is loaded. */
static void (*release_cache[CACHE_KINDS])(void);
static size_t cache_count;

static void add_thread(mmpool_totals_t *totals, const mmpool_thread_t *thread)
{
    totals->pools_created += mmpool_counted(&thread->pools_created);
    totals->pools_destroyed += mmpool_counted(&thread->pools_destroyed);
    totals->bytes_held += mmpool_counted(&thread->bytes_held);
    totals->bytes_cached += mmpool_counted(&thread->block_bytes) +
                            mmpool_counted(&thread->buffer_bytes) +
                            mmpool_counted(&thread->large_bytes);
}

static void add_cached(size_t counts[MMPOOL_CLASS_COUNT], const mmpool_thread_t *thread)
{
    for (size_t i = 0; i < MMPOOL_CLASS_COUNT; i++) {
        uint64_t capacity = mmpool_counted(&thread->classes[i].capacity);
        uint64_t room = mmpool_counted(&thread->classes[i].room);
        counts[i] += capacity > room ? capacity - room : 0;
    }
}

/* Keeps the counts of threads whose exit will not be seen. Their caches may be half changed. */
static void forget_other_threads(void)
{
    for (mmpool_link_t *link = threads.next; link != &threads; link = link->next) {
        const mmpool_thread_t *thread = MMPOOL_CONTAINER(link, mmpool_thread_t, link);
        if (thread != &mmpool_self) {
            add_thread(&of_exited_threads, thread);
            add_cached(cached_by_lost_threads, thread);
            mmpool_list_remove(link);
        }
    }
}

static void threads_at_fork(mmpool_fork_step_t step)
{
    if (step == MMPOOL_IN_CHILD) {
        forget_other_threads();
    }
}

/* The linker's name for the header of the executable or library that this code is in. */
extern const ElfW(Ehdr) __ehdr_start __attribute__((weak, visibility("hidden")));

static bool storage_is_static(void)
{
#if defined(MMPOOL_SHARED) && defined(__GLIBC__)
    return true;
#else
    return &__ehdr_start && (uintptr_t)&__ehdr_start + __ehdr_start.e_phoff == getauxval(AT_PHDR);
#endif
}

__attribute__((constructor(101))) static void open_threads(void)
{
    if (MMPOOL_THREAD_POINTER != 0 && storage_is_static()) {
        mmpool_self_offset = (uintptr_t)&mmpool_self - MMPOOL_THREAD_POINTER;
    }
    mmpool_hold_at_fork(MMPOOL_LOCK_THREADS, &threads_lock, threads_at_fork);
}

static void detach(void *unused)
{
    (void)unused;
    if (!mmpool_self.attached) {
        return;
    }
    mmpool_release_caches();
    pthread_mutex_lock(&threads_lock);
    if (!unloading) {
        add_thread(&of_exited_threads, &mmpool_self);
        mmpool_list_remove(&mmpool_self.link);
    }
    pthread_mutex_unlock(&threads_lock);
    memset(&mmpool_self, 0, sizeof mmpool_self);
}

/* At exit and at dlclose. The key must go, or a thread's exit would call code that is unmapped. */
__attribute__((destructor(101))) static void detach_at_exit(void)
{
    detach(NULL);
    pthread_mutex_lock(&threads_lock);
    unloading = true;
    forget_other_threads();
    if (has_exit_key) {
        pthread_key_delete(exit_key);
        has_exit_key = false;
    }
    pthread_mutex_unlock(&threads_lock);
}

void mmpool_thread_attach(void)
{
    pthread_mutex_lock(&threads_lock);
    if (!has_exit_key && !unloading) {
        has_exit_key = pthread_key_create(&exit_key, detach) == 0;
    }
    if (has_exit_key && pthread_setspecific(exit_key, &mmpool_self) == 0) {
        mmpool_list_append(&threads, &mmpool_self.link);
        mmpool_self.attached = true;
    }
    pthread_mutex_unlock(&threads_lock);
}

void mmpool_thread_add_cache(void (*release)(void))
{
    assert(cache_count < CACHE_KINDS);
    release_cache[cache_count++] = release;
}

void mmpool_release_caches(void)
{
    for (size_t i = 0; i < cache_count; i++) {
        release_cache[i]();
    }
}

mmpool_totals_t mmpool_totals(void)
{
    pthread_mutex_lock(&threads_lock);
    mmpool_totals_t totals = of_exited_threads;
    for (mmpool_link_t *link = threads.next; link != &threads; link = link->next) {
        add_thread(&totals, MMPOOL_CONTAINER(link, mmpool_thread_t, link));
    }
    pthread_mutex_unlock(&threads_lock);

    /* The walk may have seen one thread give back what it did not see another take. */
    if (totals.pools_destroyed > totals.pools_created) {
        totals.pools_created = totals.pools_destroyed;
    }
    if (totals.bytes_held > (size_t)PTRDIFF_MAX || totals.bytes_held < totals.bytes_cached) {
        totals.bytes_held = totals.bytes_cached;
    }
    return totals;
}

void mmpool_thread_count_cached(size_t counts[MMPOOL_CLASS_COUNT])
{
    pthread_mutex_lock(&threads_lock);
    memcpy(counts, cached_by_lost_threads, sizeof cached_by_lost_threads);
    for (mmpool_link_t *link = threads.next; link != &threads; link = link->next) {
        add_cached(counts, MMPOOL_CONTAINER(link, mmpool_thread_t, link));
    }
    pthread_mutex_unlock(&threads_lock);
}
