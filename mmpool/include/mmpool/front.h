/*
 * The heap's front end: three bounded slabs for common small sizes, and a heap for the rest.
 * One thread uses a front end at a time.
 */
#ifndef MMPOOL_FRONT_H
#define MMPOOL_FRONT_H

#include <mmpool/heap.h>

MMPOOL_BEGIN_DECLS

#define MMPOOL_FRONT_SLABS 3

typedef struct mmpool_front mmpool_front_t;

typedef struct mmpool_front_config {
    size_t slab_sizes[MMPOOL_FRONT_SLABS]; /* ascending */
    size_t slab_objects[MMPOOL_FRONT_SLABS];
    size_t heap_budget;
    mmpool_fit_t fit;
} mmpool_front_config_t;

/* Maps all the regions. NULL if a number is 0 or too big, sizes do not ascend or memory runs out.
 */
mmpool_front_t *mmpool_front_create(const mmpool_front_config_t *config);

/* Frees the front end and its objects, live ones too. NULL is ignored. */
void mmpool_front_destroy(mmpool_front_t *front);

/*
 * Returns `size` uninitialised bytes, aligned as malloc aligns, from the smallest slab that holds
 * them; or from the heap if none does or that slab is used up. NULL if the heap has no room either.
 */
void *mmpool_front_alloc(mmpool_front_t *front, size_t size);

/* Gives memory back to the slab or heap that its address lies in. NULL is ignored. */
void mmpool_front_free(mmpool_front_t *front, void *memory);

/* As mmpool_heap_resize and mmpool_heap_usable_size. An object that outgrows its slab moves. */
void *mmpool_front_resize(mmpool_front_t *front, void *memory, size_t size);
size_t mmpool_front_usable_size(const mmpool_front_t *front, const void *memory);

typedef struct mmpool_front_stats {
    size_t slab_live[MMPOOL_FRONT_SLABS];
    mmpool_heap_stats_t heap;
} mmpool_front_stats_t;

/* Measures the slabs and the heap by walking their free lists. */
mmpool_front_stats_t mmpool_front_stats(const mmpool_front_t *front);

MMPOOL_END_DECLS

#endif
