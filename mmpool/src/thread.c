#include "thread.h"

#include <assert.h>
#include <pthread.h>
#include <string.h>

/* Blocks, large entries and size classes. */
#define CACHE_KINDS 3

_Thread_local mmpool_thread_t mmpool_self __attribute__((tls_model("initial-exec")));

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static mmpool_link_t threads = {&threads, &threads};
static mmpool_totals_t of_exited_threads;
static pthread_key_t exit_key;
static bool has_exit_key;

/* Written only as the library is loaded. */
static void (*release_cache[CACHE_KINDS])(void);
static size_t cache_count;

static void add_thread(mmpool_totals_t *totals, const mmpool_thread_t *thread)
{
    totals->pools_created += mmpool_counted(&thread->pools_created);
    totals->pools_destroyed += mmpool_counted(&thread->pools_destroyed);
    totals->bytes_held += mmpool_counted(&thread->bytes_held);
    totals->bytes_cached += mmpool_counted(&thread->block_count) * MMPOOL_BLOCK_SIZE +
                            mmpool_counted(&thread->large_bytes);
}

static void detach(void *unused)
{
    (void)unused;
    if (!mmpool_self.attached) {
        return;
    }
    mmpool_release_caches();
    pthread_mutex_lock(&lock);
    add_thread(&of_exited_threads, &mmpool_self);
    mmpool_list_remove(&mmpool_self.link);
    pthread_mutex_unlock(&lock);
    memset(&mmpool_self, 0, sizeof mmpool_self);
}

/* Keys' destructors do not run for the thread that calls exit. */
__attribute__((destructor(101))) static void detach_at_exit(void)
{
    detach(NULL);
}

void mmpool_thread_attach(void)
{
    pthread_mutex_lock(&lock);
    if (!has_exit_key) {
        has_exit_key = pthread_key_create(&exit_key, detach) == 0;
    }
    if (has_exit_key && pthread_setspecific(exit_key, &mmpool_self) == 0) {
        for (size_t i = 0; i < MMPOOL_CLASS_COUNT; i++) {
            mmpool_count(&mmpool_self.classes[i].room, MMPOOL_CACHED_PER_CLASS);
        }
        mmpool_list_append(&threads, &mmpool_self.link);
        mmpool_self.attached = true;
    }
    pthread_mutex_unlock(&lock);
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
    pthread_mutex_lock(&lock);
    mmpool_totals_t totals = of_exited_threads;
    for (mmpool_link_t *link = threads.next; link != &threads; link = link->next) {
        add_thread(&totals, MMPOOL_CONTAINER(link, mmpool_thread_t, link));
    }
    pthread_mutex_unlock(&lock);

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
    pthread_mutex_lock(&lock);
    for (mmpool_link_t *link = threads.next; link != &threads; link = link->next) {
        const mmpool_thread_t *thread = MMPOOL_CONTAINER(link, mmpool_thread_t, link);
        for (size_t i = 0; i < MMPOOL_CLASS_COUNT; i++) {
            counts[i] += MMPOOL_CACHED_PER_CLASS - mmpool_counted(&thread->classes[i].room);
        }
    }
    pthread_mutex_unlock(&lock);
}
