/* Each thread's caches and counters. Only their own thread writes them, so they need no lock. */
#ifndef MMPOOL_THREAD_H
#define MMPOOL_THREAD_H

#include <stdatomic.h>

#include <mmpool/classes.h>
#include <mmpool/mmpool.h>

#include "list.h"

#pragma GCC visibility push(hidden)

#define MMPOOL_CACHED_SIZES 16

/* Wraps around, since one thread may give back what another took; only the sum has a meaning. */
typedef _Atomic uint64_t mmpool_counter_t;

typedef struct {
    void *free;
    mmpool_counter_t room;     /* 0 until a slow path grants some */
    mmpool_counter_t capacity; /* less `room`, the objects in `free` and `spare` */
    void *spare;               /* a full batch, or NULL */
} mmpool_class_cache_t;

typedef struct {
    mmpool_class_cache_t classes[MMPOOL_CLASS_COUNT];
    uint32_t class_refills[MMPOOL_CLASS_COUNT];
    bool attached;
    mmpool_t *blocks;
    mmpool_t *heads; /* of hibernating pools */
    size_t head_count;
    mmpool_counter_t block_bytes; /* in both */
    mmpool_counter_t pools_created;
    mmpool_counter_t pools_destroyed;
    mmpool_counter_t bytes_held;
    mmpool_counter_t large_bytes;
    mmpool_large_t *large[MMPOOL_CACHED_SIZES];
    uint64_t large_used_at[MMPOOL_CACHED_SIZES];
    uint64_t large_clock;
    struct mmpool_buffers *buffers;
    mmpool_counter_t buffer_bytes;
    mmpool_t *quarantined; /* oldest first; the checked build only */
    mmpool_t *last_quarantined;
    size_t quarantine_count;
    mmpool_link_t link;
} mmpool_thread_t;

/*
 * The archive may end up in a plugin, so it leaves the model to the linker, which makes it a fixed
 * offset in an executable. The shared library is loaded once and for good, and glibc keeps room
 * for that.
 */
#if defined(MMPOOL_SHARED) && defined(__GLIBC__)
#define MMPOOL_TLS_MODEL __attribute__((tls_model("initial-exec")))
#else
#define MMPOOL_TLS_MODEL
#endif

extern _Thread_local mmpool_thread_t mmpool_self MMPOOL_TLS_MODEL;

/*
 * The compiler must still save registers for the call that the linker removes, which the size
 * classes' fast paths would feel. In an executable they find the struct by this offset from the
 * thread pointer instead. It is 0 in a plugin, and where the compiler cannot give that pointer.
 */
extern uintptr_t mmpool_self_offset;

#if (defined(__x86_64__) || defined(__aarch64__)) && (__GNUC__ >= 11 || __clang_major__ >= 14)
#define MMPOOL_THREAD_POINTER ((uintptr_t)__builtin_thread_pointer())
#else
#define MMPOOL_THREAD_POINTER ((uintptr_t)0)
#endif

static inline mmpool_thread_t *mmpool_self_by_offset(void)
{
    return (mmpool_thread_t *)(MMPOOL_THREAD_POINTER + mmpool_self_offset);
}

/* Arranges for the thread's caches to be emptied at its exit. Until that works, none is filled. */
void mmpool_thread_attach(void);

static inline mmpool_thread_t *mmpool_thread(void)
{
    if (!MMPOOL_LIKELY(mmpool_self.attached)) {
        mmpool_thread_attach();
    }
    return &mmpool_self;
}

static inline uint64_t mmpool_counted(const mmpool_counter_t *counter)
{
    return atomic_load_explicit(counter, memory_order_relaxed);
}

/* A counter has one writer, so this is a plain addition and not a locked one. */
static inline void mmpool_count(mmpool_counter_t *counter, size_t change)
{
    uint64_t sum = mmpool_counted(counter) + (uint64_t)(ptrdiff_t)change;
    atomic_store_explicit(counter, sum, memory_order_relaxed);
}

/* Sets `counts` to the objects in all threads' class caches. */
void mmpool_thread_count_cached(size_t counts[MMPOOL_CLASS_COUNT]);

/* Adds a function that empties one of the calling thread's caches, for mmpool_release_caches and
 * the thread's exit. Each allocator with a cache calls this from a constructor, so that a program
 * links only the allocators that it uses. */
void mmpool_thread_add_cache(void (*release)(void));

#pragma GCC visibility pop

#endif
