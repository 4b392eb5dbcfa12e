/*
 * Size classes: a process-wide malloc for small objects. Every function is safe on any thread, and
 * an object may be freed on another thread than the one that allocated it.
 */
#ifndef MMPOOL_CLASSES_H
#define MMPOOL_CLASSES_H

#include <mmpool/base.h>

MMPOOL_BEGIN_DECLS

#define MMPOOL_CLASS_STEP 8
#define MMPOOL_CLASS_COUNT 16
#define MMPOOL_CLASS_MAX 128   /* bigger requests go to malloc */
#define MMPOOL_CLASS_REFILL 20 /* objects that an empty class takes at once */

/* Returns `size` uninitialised bytes, aligned as malloc aligns, or NULL. `size` may be 0. */
void *mmpool_class_alloc(size_t size);

/* Gives back memory from mmpool_class_alloc. NULL is ignored. */
void mmpool_class_free(void *memory);

/* As realloc, but a `size` of 0 frees nothing. On failure returns NULL and keeps `memory`. */
void *mmpool_class_resize(void *memory, size_t size);

/* Returns how many bytes of a live object may be used: at least those asked for. 0 for NULL. */
size_t mmpool_class_usable_size(const void *memory);

/* Gives free memory back to the system, except what waits in other threads' caches. */
void mmpool_class_trim(void);

typedef struct mmpool_class_stats {
    size_t chunks;
    size_t chunk_bytes;              /* held now */
    size_t free[MMPOOL_CLASS_COUNT]; /* objects ready for reuse, threads' caches included */
    size_t live;                     /* objects of any size not yet freed */
    size_t live_bytes;               /* small ones count as their class's size */
} mmpool_class_stats_t;

/* Exact when no other thread is allocating. All zero with the malloc back end. */
mmpool_class_stats_t mmpool_class_stats(void);

MMPOOL_END_DECLS

#endif
