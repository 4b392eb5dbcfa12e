/*
 * The tree's shape, under one lock. A destroyed pool's node is kept for the next pool and never
 * freed, so that a stale handle always has a generation to be compared with.
 */
#include <stdio.h>

#include "fork.h"
#include "system.h"
#include "tree_node.h"

typedef mmpool_tree_node_t node_t;

static pthread_mutex_t tree_lock = PTHREAD_MUTEX_INITIALIZER;
static mmpool_tree_t root;
static size_t init_count;
static node_t *spares;

static mmpool_tree_t handle_of(node_t *node)
{
    return (mmpool_tree_t){node, node ? node->generation : 0};
}

static void tree_census(mmpool_owner_t *owner, mmpool_report_t *report)
{
    node_t *node = MMPOOL_CONTAINER(owner, node_t, owner);
    mmpool_tree_stats_t stats = mmpool_tree_stats(handle_of(node));
    report->name = node->name;
    report->objects = stats.live;
    report->bytes = stats.live_bytes;
}

static node_t *take_node(void)
{
    node_t *node = spares;
    if (node) {
        spares = node->parent;
        return node;
    }
    node = mmpool_system_alloc(sizeof *node);
    if (!node) {
        return NULL;
    }
    if (pthread_mutex_init(&node->lock, NULL) != 0) {
        mmpool_system_free(node, sizeof *node);
        return NULL;
    }
    atomic_init(&node->generation, 1);
    return node;
}

static node_t *open_node(node_t *parent, const char *name, unsigned int flags)
{
    node_t *node = take_node();
    if (!node) {
        return NULL;
    }
    node->locked = (flags & MMPOOL_TREE_LOCKED) != 0;
    node->parent = parent;
    snprintf(node->name, sizeof node->name, "%s", name ? name : "");
    mmpool_tree_objects_init(&node->objects);
    mmpool_list_init(&node->children);
    mmpool_list_init(&node->sibling);
    if (parent) {
        mmpool_list_append(&parent->children, &node->sibling);
    }
    mmpool_owner_open(&node->owner, "tree", tree_census);
    return node;
}

static void close_node(node_t *node)
{
    mmpool_owner_close(&node->owner);
    node->generation++;
    mmpool_tree_objects_clear(&node->objects);
    mmpool_list_remove(&node->sibling);
    node->parent = spares;
    spares = node;
}

/* Children first, and without recursion, since a tree may be any depth. */
static void close_subtree(node_t *top)
{
    for (node_t *node = top; node;) {
        if (node->children.next != &node->children) {
            node = MMPOOL_CONTAINER(node->children.previous, node_t, sibling);
        } else {
            node_t *next = node == top ? NULL : node->parent;
            close_node(node);
            node = next;
        }
    }
}

/* Returns the node after `node` in a walk of the whole tree, parents first; or NULL. */
static node_t *next_node(node_t *node)
{
    if (node->children.next != &node->children) {
        return MMPOOL_CONTAINER(node->children.next, node_t, sibling);
    }
    while (node->parent && node->sibling.next == &node->parent->children) {
        node = node->parent;
    }
    return node->parent ? MMPOOL_CONTAINER(node->sibling.next, node_t, sibling) : NULL;
}

static void pools_at_fork(mmpool_fork_step_t step)
{
    for (node_t *node = root.node; node; node = next_node(node)) {
        if (node->locked && step == MMPOOL_BEFORE_FORK) {
            pthread_mutex_lock(&node->lock);
        } else if (node->locked) {
            pthread_mutex_unlock(&node->lock);
        }
    }
}

__attribute__((constructor(101))) static void open_tree(void)
{
    mmpool_hold_at_fork(MMPOOL_LOCK_TREE, &tree_lock, NULL);
    mmpool_hold_at_fork(MMPOOL_LOCK_TREE_POOLS, NULL, pools_at_fork);
}

int mmpool_tree_init(void)
{
    pthread_mutex_lock(&tree_lock);
    if (init_count == 0) {
        root = handle_of(open_node(NULL, "root", MMPOOL_TREE_LOCKED));
    }
    bool has_root = root.node != NULL;
    init_count += has_root;
    pthread_mutex_unlock(&tree_lock);
    return has_root ? 0 : -1;
}

void mmpool_tree_finalize(void)
{
    pthread_mutex_lock(&tree_lock);
    if (init_count > 0 && --init_count == 0) {
        close_subtree(root.node);
        root = handle_of(NULL);
    }
    pthread_mutex_unlock(&tree_lock);
}

mmpool_tree_t mmpool_tree_root(void)
{
    pthread_mutex_lock(&tree_lock);
    mmpool_tree_t handle = root;
    pthread_mutex_unlock(&tree_lock);
    return handle;
}

mmpool_tree_t mmpool_tree_create(mmpool_tree_t parent, const char *name, unsigned int flags)
{
    pthread_mutex_lock(&tree_lock);
    bool valid = mmpool_tree_current(parent) && (flags & ~MMPOOL_TREE_LOCKED) == 0;
    mmpool_tree_t handle = handle_of(valid ? open_node(parent.node, name, flags) : NULL);
    pthread_mutex_unlock(&tree_lock);
    return handle;
}

void mmpool_tree_destroy(mmpool_tree_t pool)
{
    pthread_mutex_lock(&tree_lock);
    if (mmpool_tree_current(pool) && pool.node != root.node) {
        close_subtree(pool.node);
    }
    pthread_mutex_unlock(&tree_lock);
}

bool mmpool_tree_valid(mmpool_tree_t pool)
{
    return mmpool_tree_current(pool);
}
