/*
 * The pool tree: pools that own objects and other pools.
 *
 * Pools may be created and destroyed on any thread, whatever their parent. A pool's objects are
 * allocated and freed by one thread at a time unless it is MMPOOL_TREE_LOCKED. No thread may be
 * allocating from or freeing to a pool while it, or an ancestor, is being destroyed.
 */
#ifndef MMPOOL_TREE_H
#define MMPOOL_TREE_H

#include <mmpool/base.h>

MMPOOL_BEGIN_DECLS

/* A handle, passed by value. One that is all zero, or whose pool is gone, is invalid for good. */
typedef struct mmpool_tree {
    struct mmpool_tree_node *node;
    uint64_t generation;
} mmpool_tree_t;

#define MMPOOL_TREE_LOCKED 1u
#define MMPOOL_TREE_NAME_MAX 31

/* Creates the root on the first call and counts later ones. Returns 0, or -1 without memory. */
int mmpool_tree_init(void);

/* Undoes one mmpool_tree_init. The last destroys the root, and so every pool. */
void mmpool_tree_finalize(void);

/* Returns the root, which is locked; invalid outside init and finalize. */
mmpool_tree_t mmpool_tree_root(void);

/*
 * Creates a pool under `parent`. `name` (or NULL) is for reports, and is copied up to
 * MMPOOL_TREE_NAME_MAX bytes. `flags` is 0 or MMPOOL_TREE_LOCKED. The result is invalid if `parent`
 * is, a flag is unknown or memory runs out.
 */
mmpool_tree_t mmpool_tree_create(mmpool_tree_t parent, const char *name, unsigned int flags);

/* Destroys a pool, its descendants and their objects. Ignores the root and invalid handles. */
void mmpool_tree_destroy(mmpool_tree_t pool);

/* Tells whether the pool still exists. Safe on any thread at any time. */
bool mmpool_tree_valid(mmpool_tree_t pool);

/* Returns `size` uninitialised bytes, aligned as malloc aligns; NULL for an invalid handle too. */
void *mmpool_tree_alloc(mmpool_tree_t pool, size_t size);

/* Gives an object back to the pool that it came from. NULL is ignored. */
void mmpool_tree_free(void *object);

/*
 * As realloc, but a `size` of 0 frees nothing. An object stays in the pool that it came from;
 * `pool` serves when `object` is NULL. On failure returns NULL and keeps `object`.
 */
void *mmpool_tree_resize(mmpool_tree_t pool, void *object, size_t size);

/* Both return the size that a live object was last given, all of which is usable; 0 for NULL. */
size_t mmpool_tree_size(const void *object);
size_t mmpool_tree_usable_size(const void *object);

/* Gives the pool's free memory, and the calling thread's spare big objects, back to the system. */
void mmpool_tree_trim(mmpool_tree_t pool);

typedef struct mmpool_tree_stats {
    size_t live;
    size_t live_bytes;
} mmpool_tree_stats_t;

/* Counts the pool's own objects, not its descendants'. All zero for an invalid handle. */
mmpool_tree_stats_t mmpool_tree_stats(mmpool_tree_t pool);

MMPOOL_END_DECLS

#endif
