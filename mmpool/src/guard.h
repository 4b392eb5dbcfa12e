/*
 * The checked build. A ledger apart from the objects knows each one's owner and size, so a bad
 * pointer is recognised without being read; guard bytes after each object absorb an overrun.
 * In other builds the inline functions here compile to nothing.
 */
#ifndef MMPOOL_GUARD_H
#define MMPOOL_GUARD_H

#include "report.h"
#include "system.h"

#pragma GCC visibility push(hidden)

#ifdef MMPOOL_CHECKED
#define MMPOOL_GUARDED 1
#define MMPOOL_GUARD_SIZE ((size_t)16)
#else
#define MMPOOL_GUARDED 0
#define MMPOOL_GUARD_SIZE ((size_t)0)
#endif

/* Write and compare `size` guard bytes, which stay poisoned. */
void mmpool_guard_write(void *guard, size_t size);
bool mmpool_guard_intact(const void *guard, size_t size);

bool mmpool_ledger_add(const mmpool_owner_t *owner, void *object, size_t size);
bool mmpool_ledger_remove(const mmpool_owner_t *owner, const void *object);
void mmpool_ledger_remove_all(const mmpool_owner_t *owner);

bool mmpool_ledger_size(const mmpool_owner_t *owner, const void *object, size_t *size);

/* Records again, with a new size, an object that was just removed. This cannot fail. */
void mmpool_ledger_revive(const mmpool_owner_t *owner, void *object, size_t size);

/* Reports a pointer that `owner` does not hold: a double free if it once did, else foreign. */
void mmpool_ledger_reject(const mmpool_owner_t *owner, const void *object);

/* Records an object that has MMPOOL_GUARD_SIZE spare bytes after it. False without memory. */
static inline bool mmpool_guard_track(const mmpool_owner_t *owner, void *object, size_t size)
{
    return !MMPOOL_GUARDED || mmpool_ledger_add(owner, object, size);
}

/* Reports whatever is wrong with freeing `object`, and tells whether to go on and free it. */
static inline bool mmpool_guard_release(const mmpool_owner_t *owner, const void *object)
{
    return !MMPOOL_GUARDED || mmpool_ledger_remove(owner, object);
}

/* Tells whether `object` may be read, and reports it if not. */
static inline bool mmpool_guard_live(const mmpool_owner_t *owner, const void *object)
{
    size_t size;
    return !MMPOOL_GUARDED || mmpool_ledger_size(owner, object, &size);
}

/* Returns the usable size of a live object with `room` bytes: all, unless a guard lies in them. */
static inline size_t mmpool_guard_usable(const mmpool_owner_t *owner, const void *object,
                                         size_t room)
{
    if (MMPOOL_GUARDED) {
        mmpool_ledger_size(owner, object, &room);
    }
    mmpool_allow(object, room, MMPOOL_READABLE);
    return room;
}

/* Releases every object of a pool that is being destroyed. */
static inline void mmpool_guard_release_all(const mmpool_owner_t *owner)
{
    if (MMPOOL_GUARDED) {
        mmpool_ledger_remove_all(owner);
    }
}

#pragma GCC visibility pop

#endif
