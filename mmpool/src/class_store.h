/*
 * The size classes' shared store: chunks, and the free objects that no thread has cached. Each
 * object follows an 8-byte tag that names its class, which is why freeing needs no size. Tag and
 * object make a slot, rounded up to 16 bytes so that every object is aligned as malloc aligns.
 */
#ifndef MMPOOL_CLASS_STORE_H
#define MMPOOL_CLASS_STORE_H

#include <pthread.h>

#include "guard.h"

#pragma GCC visibility push(hidden)

typedef size_t tag_t; /* a class's index; or the size of a bigger object, or of a gap in a chunk */

#define TAG_SPACE 8

static inline size_t size_of_class(size_t index)
{
    return (index + 1) * MMPOOL_CLASS_STEP;
}

static inline size_t slot_of_class(size_t index)
{
    return mmpool_round_up(TAG_SPACE + size_of_class(index) + MMPOOL_GUARD_SIZE, MMPOOL_ALIGNMENT);
}

/* The objects in a batch, which is a list that changes hands whole. */
static inline size_t batch_of_class(size_t index)
{
    return ((size_t)128 << 10) / slot_of_class(index);
}

static inline tag_t *tag_of(const void *object)
{
    return (tag_t *)((const char *)object - TAG_SPACE);
}

static inline void push_object(void **list, void *object)
{
    mmpool_set_next_free(object, *list);
    *list = object;
}

static inline void *pop_object(void **list)
{
    void *object = *list;
    *list = mmpool_next_free(object);
    return object;
}

/* The caller of every function below holds this. */
extern pthread_mutex_t mmpool_store_lock;

/* Returns one object, or NULL. Unless `refill` is set, only one that is free already. */
void *mmpool_store_take(size_t index, bool refill);
void mmpool_store_put(size_t index, void *object);

/* The same for a batch, in constant time. */
void *mmpool_store_take_batch(size_t index);
void mmpool_store_put_batch(size_t index, void *batch);

/* Takes back all that the calling thread has cached. */
void mmpool_store_flush(void);

/* Merges free neighbours and frees empty chunks. `discard` gives up the gaps' pages too. */
void mmpool_store_sweep(bool discard);

/* Completes `stats`, whose `free` has the threads' cached objects. */
void mmpool_store_measure(mmpool_class_stats_t *stats);

#pragma GCC visibility pop

#endif
