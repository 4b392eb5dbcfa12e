/*
 * The arena: allocate by moving a pointer, free everything at once.
 *
 * One thread uses a pool at a time, but it may be created on one and destroyed on another.
 * Functions that allocate return NULL when memory runs out or a size overflows, and the pool stays
 * usable. Memory lives until the pool is reset or destroyed.
 *
 * The public structs and the placing of allocations follow the specification of the CS205 course's
 * memory-pool assignment: github.com/IceLocke/CS205-2023Fall-Assignment3-Memory-Pool.
 */
#ifndef MMPOOL_MMPOOL_H
#define MMPOOL_MMPOOL_H

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include <mmpool/base.h>

MMPOOL_BEGIN_DECLS

typedef struct mmpool mmpool_t;

typedef struct mmpool_data {
    char *last;          /* the first free byte */
    char *end;           /* one past the block */
    mmpool_t *next;      /* the following block */
    unsigned int failed; /* requests that this block had no room for */
} mmpool_data_t;

typedef struct mmpool_large {
    struct mmpool_large *next;
    void *alloc; /* the caller's memory */
} mmpool_large_t;

/* Every block starts with one of these; the first block's is the pool. Read, but do not write. */
struct mmpool {
    mmpool_data_t data;
    mmpool_t *current;     /* the first block still searched */
    mmpool_large_t *large; /* the large chain, oldest first */
};

#define MMPOOL_BLOCK_SIZE 4096
#define MMPOOL_SIZE (MMPOOL_BLOCK_SIZE - sizeof(mmpool_t))
#define MMPOOL_MAX_ALLOC MMPOOL_SIZE
#define MMPOOL_MAX_FAILED 4

/* The assignment uses both spellings. */
#define MMPPOOL_SIZE MMPOOL_SIZE
#define MMPPOOL_MAX_ALLOC MMPOOL_MAX_ALLOC
#define MMPPOOL_MAX_FAILED MMPOOL_MAX_FAILED

/* Returns a pool of one empty block, to be released with mmpool_destroy. */
mmpool_t *mmpool_create(void);

/*
 * Returns a pool whose first block is the caller's `buffer`, of any alignment, so that it needs no
 * other memory until that is full or a request is large. The buffer is the pool's until
 * mmpool_destroy, which must still be called. NULL if `size` is below MMPOOL_MIN_BUFFER.
 */
#define MMPOOL_MIN_BUFFER 256
mmpool_t *mmpool_create_in(void *buffer, size_t size);

/*
 * Makes any allocation fail that would take mmpool_stats' bytes_held above `bytes`. SIZE_MAX lifts
 * the limit, and a reset keeps it. Returns 0, or -1 without memory.
 */
int mmpool_set_limit(mmpool_t *pool, size_t bytes);

/*
 * Has `run(context)` called once, at the next reset or destroy, or at a rewind to an earlier mark.
 * Clean-ups run newest first, while the pool's memory is still valid. They may allocate from the
 * pool and add others, but not reset, rewind or destroy it. Returns 0, or -1 without memory.
 */
typedef void (*mmpool_cleanup_t)(void *context);
int mmpool_add_cleanup(mmpool_t *pool, mmpool_cleanup_t run, void *context);

/* Withdraws the newest such clean-up without running it, and tells whether there was one. */
bool mmpool_cancel_cleanup(mmpool_t *pool, mmpool_cleanup_t run, void *context);

/* A moment in a pool's life. The fields are private. */
typedef struct mmpool_mark {
    void *block;
    size_t used;
    uint64_t large;
    void *cleanups;
} mmpool_mark_t;

/* Returns a mark, valid until a reset or a rewind to an earlier one. Allocates nothing. */
mmpool_mark_t mmpool_mark(mmpool_t *pool);

/*
 * Runs the clean-ups added since `mark`, and frees all that was allocated since. That includes
 * whatever a resize or a growing buffer took, so leave older ones alone until after the rewind.
 */
void mmpool_rewind(mmpool_t *pool, mmpool_mark_t mark);

/* Runs the clean-ups, frees every large entry and empties the blocks, which the pool keeps. */
void mmpool_reset(mmpool_t *pool);

/*
 * Releases the empty blocks that follow the first `blocks_to_keep`, usually right after a reset.
 * The first block, and any block that holds an allocation, always stays.
 */
void mmpool_trim(mmpool_t *pool, size_t blocks_to_keep);

/*
 * Resets a pool that may now lie idle, and releases all its blocks. What stays is a head with no
 * room, under 100 bytes, which works as any pool does. Returns the pool: it moves to that head the
 * first time, unless there is no memory for one or it is in a caller's buffer.
 */
__attribute__((warn_unused_result)) mmpool_t *mmpool_hibernate(mmpool_t *pool);

/*
 * Runs the clean-ups, and frees the pool and all its memory. NULL is ignored. A second destroy is
 * reported (see check.h) and ignored while the pool's block waits in a thread's cache.
 */
void mmpool_destroy(mmpool_t *pool);

/* Private to the inline functions below. */
extern bool mmpool_watched;
extern size_t mmpool_inline_below; /* 0 while something must see every allocation */
void *mmpool_alloc_slow(mmpool_t *pool, size_t size, size_t align);

/* Private too: the start of a pool in the malloc back end, where a link precedes each object. */
typedef struct mmpool_linked {
    mmpool_t head; /* a block with no room */
    void *newest;
    size_t credit; /* bytes that are counted as held already, and not yet taken */
} mmpool_linked_t;
extern size_t mmpool_linked_below; /* 0 while there is a gate */

/*
 * Returns `size` uninitialised bytes at a multiple of `align`, which must be a power of two
 * (anything else gives NULL). A size of 0 gives a pointer that must not be read.
 */
inline void *mmpool_alloc_aligned(mmpool_t *pool, size_t size, size_t align)
{
#if MMPOOL_ARENA_POOLED
    if (MMPOOL_LIKELY(size < mmpool_inline_below && align - 1 < MMPOOL_ALIGNMENT &&
                      (align & (align - 1)) == 0)) {
        mmpool_data_t *block = &pool->current->data;
        /* Each allocation waits for the one before, so this chain is kept to three steps. */
        uintptr_t start = ((uintptr_t)block->last + align - 1) & (0 - align);
        if (MMPOOL_LIKELY(start + size <= (uintptr_t)block->end)) {
            block->last = (char *)start + size;
            if (!start) {
                __builtin_unreachable(); /* spares the caller's test for NULL */
            }
            return (char *)start;
        }
    }
#else
    mmpool_linked_t *linked = (mmpool_linked_t *)pool;
    size_t taken = sizeof(void *) + size;
    if (MMPOOL_LIKELY(size < mmpool_linked_below && taken <= linked->credit &&
                      align - 1 < sizeof(void *) && (align & (align - 1)) == 0)) {
        void **link = (void **)malloc(taken);
        if (!link) {
            return NULL;
        }
        linked->credit -= taken;
        *link = linked->newest;
        linked->newest = link;
        return link + 1;
    }
#endif
    return mmpool_alloc_slow(pool, size, align);
}

/*
 * Returns exactly `size` uninitialised bytes, packed against the previous allocation and so NOT
 * ALIGNED: use it for text and bytes, and MMPOOL_NEW or mmpool_alloc_aligned for structs. Sizes
 * above MMPOOL_MAX_ALLOC join the end of the large chain and use no block space.
 */
inline void *mmpool_alloc(mmpool_t *pool, size_t size)
{
    return mmpool_alloc_aligned(pool, size, 1);
}

/* Returns `count` zeroed objects of `size` bytes at a multiple of `align`. `count` may be 0. */
inline void *mmpool_alloc_zeroed(mmpool_t *pool, size_t count, size_t size, size_t align)
{
    size_t total;
    if (__builtin_mul_overflow(count, size, &total) || total > (size_t)PTRDIFF_MAX) {
        return NULL;
    }
    void *memory = mmpool_alloc_aligned(pool, total, align);
    return memory ? __builtin_memset(memory, 0, total) : NULL;
}

/*
 * Changes an allocation of `old_size` bytes, made with `align`, to `size` and keeps its contents.
 * It stays in place if it shrinks, or is the newest and its block has room. `memory` may be NULL.
 * On failure returns NULL and leaves it as it was.
 */
void *mmpool_resize(mmpool_t *pool, void *memory, size_t old_size, size_t size, size_t align);

/* One, or `count`, zeroed and aligned objects of `type`. */
#define MMPOOL_NEW(pool, type) MMPOOL_ARRAY(pool, type, 1)
#define MMPOOL_ARRAY(pool, type, count)                                                            \
    ((type *)mmpool_alloc_zeroed((pool), (count), sizeof(type), MMPOOL_ALIGNOF(type)))

/*
 * Returns a large entry with `size` bytes at `alloc`, on no pool's chain. mmpool_alloc calls this;
 * any other caller owns the entry and releases it with mmpool_destroy_large.
 */
mmpool_large_t *mmpool_alloc_large(size_t size);

/* Frees an entry that is on no chain, with its memory. NULL is ignored. */
void mmpool_destroy_large(mmpool_large_t *large);

/*
 * Unlinks and frees the entry whose `alloc` is `memory`; any other pointer is ignored. Takes
 * constant time on average.
 */
void mmpool_free_large(mmpool_t *pool, void *memory);

/* Copies `text` into the pool. */
char *mmpool_strdup(mmpool_t *pool, const char *text);

/* Copies `text` up to its NUL or `limit` bytes, whichever is first, and terminates the copy. */
char *mmpool_strndup(mmpool_t *pool, const char *text, size_t limit);

/* Format a string in the pool. */
char *mmpool_printf(mmpool_t *pool, const char *format, ...) MMPOOL_PRINTF(2, 3);
char *mmpool_vprintf(mmpool_t *pool, const char *format, va_list arguments) MMPOOL_PRINTF(2, 0);

typedef struct mmpool_stats {
    size_t blocks;        /* 0 with the malloc back end */
    size_t large_entries; /* on the large chain */
    size_t bytes_used;    /* handed out, with alignment padding */
    size_t bytes_held;    /* all that the pool occupies */
} mmpool_stats_t;

/* Measures one pool by walking its blocks and large chain. */
mmpool_stats_t mmpool_stats(const mmpool_t *pool);

/* Prints every block and large entry, as mmpool-trace does. Returns 0, or -1 if `out` fails. */
int mmpool_dump(const mmpool_t *pool, FILE *out);

typedef struct mmpool_totals {
    uint64_t pools_created;
    uint64_t pools_destroyed;
    size_t bytes_held;   /* taken from the system by all five allocators and not yet returned */
    size_t bytes_cached; /* the part of bytes_held that waits in threads' arena and tree caches */
} mmpool_totals_t;

/* Adds up every thread's counters, from any thread. Exact when no other thread is allocating. */
mmpool_totals_t mmpool_totals(void);

/* Empties the calling thread's caches now. This happens by itself when a thread exits. */
void mmpool_release_caches(void);

/* Returns "mmpool"; "malloc" with MMPOOL_USE_MALLOC; "malloc arena" with MMPOOL_ARENA_USE_MALLOC.
 */
const char *mmpool_backend(void);

MMPOOL_END_DECLS

#endif
