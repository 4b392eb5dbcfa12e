/*
 * The heap: any size, freed one by one, inside a fixed budget. Suits a cache that evicts whenever
 * an allocation fails. One thread uses a heap at a time.
 */
#ifndef MMPOOL_HEAP_H
#define MMPOOL_HEAP_H

#include <stdio.h>

#include <mmpool/base.h>

MMPOOL_BEGIN_DECLS

typedef struct mmpool_heap mmpool_heap_t;

typedef enum mmpool_fit {
    MMPOOL_FIRST_FIT,     /* the lowest free block that is big enough */
    MMPOOL_BEST_FIT,      /* the smallest; slower, and leaves bigger holes */
    MMPOOL_SEGREGATED_FIT /* constant time; may miss a hole that is under 1/32 bigger than needed */
} mmpool_fit_t;

/* A block is its request plus an 8-byte header and footer, rounded up to 16, and at least 32. */
#define MMPOOL_HEAP_OVERHEAD 16
#define MMPOOL_HEAP_MIN_BLOCK 32

/*
 * Returns a heap whose blocks together take `budget` bytes, rounded down to 16, of one mapped
 * region. NULL if that is less than one block, `fit` is unknown or memory runs out.
 */
mmpool_heap_t *mmpool_heap_create(size_t budget, mmpool_fit_t fit);

/* Frees the heap and its objects, live ones too. NULL is ignored. */
void mmpool_heap_destroy(mmpool_heap_t *heap);

/* Returns `size` uninitialised bytes, aligned as malloc aligns, or NULL if no free block fits. */
void *mmpool_heap_alloc(mmpool_heap_t *heap, size_t size);

/* Gives back memory of this heap, which merges with its free neighbours. NULL is ignored. */
void mmpool_heap_free(mmpool_heap_t *heap, void *memory);

/*
 * As realloc, but a `size` of 0 frees nothing. Shrinking never fails or moves, and growth takes a
 * free block above if it can. On failure returns NULL and keeps `memory`.
 */
void *mmpool_heap_resize(mmpool_heap_t *heap, void *memory, size_t size);

/* Returns how many bytes of a live object may be used: at least those asked for. 0 for NULL. */
size_t mmpool_heap_usable_size(const mmpool_heap_t *heap, const void *memory);

/* Sizes are of whole blocks. */
typedef struct mmpool_heap_stats {
    size_t live;
    size_t used_bytes;
    size_t free_blocks;
    size_t free_bytes;
    size_t largest_free;
} mmpool_heap_stats_t;

/* Measures the heap by walking its free blocks. */
mmpool_heap_stats_t mmpool_heap_stats(const mmpool_heap_t *heap);

/* Walks every block, and tells whether the tags, the free list and the counts all agree. */
bool mmpool_heap_verify(const mmpool_heap_t *heap);

/* Prints a line for every block: address, size, "used" or "free". Returns 0, or -1 if `out` fails.
 */
int mmpool_heap_dump(const mmpool_heap_t *heap, FILE *out);

MMPOOL_END_DECLS

#endif
