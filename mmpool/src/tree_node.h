/* A pool of the tree: tree.c keeps its place and lifetime, tree_objects.c its memory. */
#ifndef MMPOOL_TREE_NODE_H
#define MMPOOL_TREE_NODE_H

#include <pthread.h>
#include <stdatomic.h>

#include <mmpool/tree.h>

#include "report.h"

#pragma GCC visibility push(hidden)

/* Objects up to this size are carved from chunks, and reused within their pool. */
#define MMPOOL_TREE_SMALL_MAX 1024

/* The two live counts are apart, or GCC updates them as one vector, which is a tenth slower. */
typedef struct {
    size_t live;
    char *uncarved;
    size_t uncarved_bytes;
    size_t live_bytes;
    struct mmpool_tree_chunk *chunks; /* newest first */
    mmpool_link_t separate;           /* objects that have a buffer to themselves */
    size_t chunk_bytes;
    size_t freed_bytes;                                       /* in chunks, since the last sweep */
    void *free[MMPOOL_TREE_SMALL_MAX / MMPOOL_ALIGNMENT + 2]; /* by size; the last has all bigger */
} mmpool_tree_objects_t;

typedef struct mmpool_tree_node {
    _Atomic uint64_t generation;
    bool locked;
    mmpool_tree_objects_t objects;
    pthread_mutex_t lock;
    struct mmpool_tree_node *parent; /* of a spare node: the next spare */
    mmpool_link_t children;
    mmpool_link_t sibling;
    mmpool_owner_t owner;
    char name[MMPOOL_TREE_NAME_MAX + 1];
} mmpool_tree_node_t;

void mmpool_tree_objects_init(mmpool_tree_objects_t *objects);
void mmpool_tree_objects_clear(mmpool_tree_objects_t *objects);

static inline bool mmpool_tree_current(mmpool_tree_t pool)
{
    return pool.node &&
           atomic_load_explicit(&pool.node->generation, memory_order_acquire) == pool.generation;
}

#pragma GCC visibility pop

#endif
