/*
 * The slab: objects of one size, freed one by one and reused last in, first out.
 * One thread uses a slab at a time. Objects are aligned for any type of their size, up to
 * MMPOOL_ALIGNMENT.
 */
#ifndef MMPOOL_SLAB_H
#define MMPOOL_SLAB_H

#include <stdio.h>

#include <mmpool/base.h>

MMPOOL_BEGIN_DECLS

/* The part of a slab that the inline functions see. Private. */
typedef struct mmpool_slab {
    void *free;
    bool unwatched;
} mmpool_slab_t;

/*
 * Returns a slab that takes a chunk of `objects_per_chunk` objects whenever it has none free, and
 * none before. NULL if either number is 0, their product overflows or memory runs out.
 */
mmpool_slab_t *mmpool_slab_create(size_t object_size, size_t objects_per_chunk);

/* Returns a slab of one mapped region, which never holds more than `objects`; or NULL as above. */
mmpool_slab_t *mmpool_slab_create_bounded(size_t object_size, size_t objects);

/* Frees the slab and its objects, live ones too. NULL is ignored. */
void mmpool_slab_destroy(mmpool_slab_t *slab);

/* Private to the inline functions below. */
void *mmpool_slab_alloc_slow(mmpool_slab_t *slab);
void mmpool_slab_free_slow(mmpool_slab_t *slab, void *object);

/* Returns an uninitialised object, or NULL if memory, or a bounded slab, is used up. */
inline void *mmpool_slab_alloc(mmpool_slab_t *slab)
{
    void *object = slab->free;
    if (MMPOOL_POOLED && MMPOOL_LIKELY(object)) {
        __builtin_memcpy(&slab->free, object, sizeof object);
        return object;
    }
    return mmpool_slab_alloc_slow(slab);
}

/* Gives back an object of this slab. NULL is ignored. */
inline void mmpool_slab_free(mmpool_slab_t *slab, void *object)
{
    if (!object) {
        return;
    }
    if (MMPOOL_POOLED && MMPOOL_LIKELY(slab->unwatched)) {
        __builtin_memcpy(object, &slab->free, sizeof object);
        slab->free = object;
    } else {
        mmpool_slab_free_slow(slab, object);
    }
}

/* Returns the size of the slab's objects. */
size_t mmpool_slab_usable_size(const mmpool_slab_t *slab);

/* Returns `object`, or a new one for NULL, if `size` fits the slab's objects; otherwise NULL. */
void *mmpool_slab_resize(mmpool_slab_t *slab, void *object, size_t size);

/* Tells whether `memory` lies in one of the slab's chunks. Takes time in proportion to chunks. */
bool mmpool_slab_owns(const mmpool_slab_t *slab, const void *memory);

typedef struct mmpool_slab_stats {
    size_t chunks;
    size_t capacity; /* objects that the chunks can hold */
    size_t live;
} mmpool_slab_stats_t;

/* Measures the slab by walking its free list. */
mmpool_slab_stats_t mmpool_slab_stats(const mmpool_slab_t *slab);

/*
 * Prints the free list in order of reuse, then a map of each chunk: '#' for a used slot, '.' for a
 * freed one, '_' for one never used. Returns 0, or -1 if memory runs out or `out` fails.
 */
int mmpool_slab_dump(const mmpool_slab_t *slab, FILE *out);

MMPOOL_END_DECLS

#endif
