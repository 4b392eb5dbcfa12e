/* A set of objects with a text key each, kept in the order they were added. One thread. */
#ifndef REGISTRY_MODEL_INDEX_H
#define REGISTRY_MODEL_INDEX_H

#include <stddef.h>
#include <stdint.h>

#include "base/result.h"

typedef struct {
    const char *key;
    uint32_t hash;
    uint32_t position;
} index_slot_t;

/* All zero is an empty index. */
typedef struct {
    void **items;
    size_t count;
    index_slot_t *slots;
    size_t slot_count;
} index_t;

/* The item with this key, or NULL. */
void *index_find(const index_t *index, const char *key);

/* Adds an item whose key is not there yet. The key is borrowed, and must outlive the index.
 * Returns -1, with nothing changed, when out of memory. */
MUST_CHECK int index_add(index_t *index, const char *key, void *item);

/* Frees the index's own memory, not the items, and leaves it empty. */
void index_clear(index_t *index);

#endif
