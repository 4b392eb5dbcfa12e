#include "registry/model/index.h"

#include <stdlib.h>
#include <string.h>

/* FNV-1a. Only a registrar adds keys, so a keyed hash would buy nothing. */
static uint32_t hash_of(const char *key)
{
    uint32_t hash = 2166136261U;
    for (; *key; key++) {
        hash = (hash ^ (unsigned char)*key) * 16777619U;
    }
    return hash ^ (hash >> 16);
}

void *index_find(const index_t *index, const char *key)
{
    if (index->count == 0) {
        return NULL;
    }
    uint32_t hash = hash_of(key);
    size_t mask = index->slot_count - 1;
    for (size_t at = hash & mask; index->slots[at].key; at = (at + 1) & mask) {
        if (index->slots[at].hash == hash && strcmp(index->slots[at].key, key) == 0) {
            return index->items[index->slots[at].position];
        }
    }
    return NULL;
}

static void place(index_slot_t *slots, size_t slot_count, index_slot_t slot)
{
    size_t at = slot.hash & (slot_count - 1);
    while (slots[at].key) {
        at = (at + 1) & (slot_count - 1);
    }
    slots[at] = slot;
}

/* At most half of the slots are used, and `items` has room for that many. */
static int grow(index_t *index)
{
    size_t slot_count = index->slot_count ? index->slot_count * 2 : 64;
    index_slot_t *slots = calloc(slot_count, sizeof *slots);
    void **items = slots ? realloc(index->items, slot_count / 2 * sizeof *items) : NULL;
    if (!items) {
        free(slots);
        return -1;
    }
    for (size_t i = 0; i < index->slot_count; i++) {
        if (index->slots[i].key) {
            place(slots, slot_count, index->slots[i]);
        }
    }
    free(index->slots);
    index->items = items;
    index->slots = slots;
    index->slot_count = slot_count;
    return 0;
}

int index_add(index_t *index, const char *key, void *item)
{
    if (index->count == index->slot_count / 2 && grow(index) < 0) {
        return -1;
    }
    place(index->slots, index->slot_count,
          (index_slot_t){key, hash_of(key), (uint32_t)index->count});
    index->items[index->count++] = item;
    return 0;
}

void index_clear(index_t *index)
{
    free(index->items);
    free(index->slots);
    *index = (index_t){0};
}
