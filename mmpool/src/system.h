/* The one way to the system's memory, and the poisoning of what is held but not handed out. */
#ifndef MMPOOL_SYSTEM_H
#define MMPOOL_SYSTEM_H

#include <stdlib.h>

#include <mmpool/check.h>
#include <mmpool/mmpool.h>

#include "thread.h"

#pragma GCC visibility push(hidden)

/* No request is bigger, so adding a header or rounding up never overflows. */
#define MMPOOL_REQUEST_MAX ((size_t)PTRDIFF_MAX - (size_t)2 * MMPOOL_BLOCK_SIZE)

/* Keeps a slow path's register saving out of the fast path that calls it. */
#define MMPOOL_NOINLINE __attribute__((noinline))

#define MMPOOL_ALWAYS_INLINE static inline __attribute__((always_inline))

extern mmpool_gate_t mmpool_gate;
extern void *mmpool_gate_context;

static inline size_t mmpool_round_up(size_t size, size_t power_of_two)
{
    return (size + power_of_two - 1) & ~(power_of_two - 1);
}

/* The position of the highest set bit. `number` is not 0. */
static inline size_t mmpool_log2(size_t number)
{
    return 63 ^ (size_t)__builtin_clzll(number);
}

static inline size_t mmpool_hash(const void *pointer)
{
    return (size_t)(((uint64_t)(uintptr_t)pointer * 0x9E3779B97F4A7C15U) >> 32);
}

static inline size_t mmpool_min(size_t one, size_t other)
{
    return one < other ? one : other;
}

static inline bool mmpool_request_valid(size_t size, size_t align)
{
    return align != 0 && (align & (align - 1)) == 0 && size <= MMPOOL_REQUEST_MAX &&
           align <= MMPOOL_REQUEST_MAX - size;
}

static inline bool mmpool_system_permits(size_t size)
{
    return size <= (size_t)PTRDIFF_MAX && (!mmpool_gate || mmpool_gate(size, mmpool_gate_context));
}

/* The whole of mmpool_system_alloc_aligned; the inline part is only a short cut. */
void *mmpool_system_alloc_slow(size_t size, size_t align);

/* Returns memory that counts as held until mmpool_system_free is told the same size. */
static inline void *mmpool_system_alloc_aligned(size_t size, size_t align)
{
    if (!MMPOOL_LIKELY(align <= MMPOOL_ALIGNOF(max_align_t) && size <= (size_t)PTRDIFF_MAX &&
                       !mmpool_gate && mmpool_self.attached)) {
        return mmpool_system_alloc_slow(size, align);
    }
    void *memory = malloc(size);
    if (memory) {
        mmpool_count(&mmpool_self.bytes_held, size);
    }
    return memory;
}

static inline void *mmpool_system_alloc(size_t size)
{
    return mmpool_system_alloc_aligned(size, MMPOOL_ALIGNMENT);
}

static inline void mmpool_system_free(void *memory, size_t size)
{
    mmpool_count(&mmpool_thread()->bytes_held, 0 - size);
    free(memory);
}

void *mmpool_system_map(size_t size);
void mmpool_system_unmap(void *region, size_t size);

/* Lets the kernel take back the whole pages within `memory`, whose contents are lost. */
void mmpool_system_discard(char *memory, size_t size);

/* Has malloc pass on to the kernel what was freed. */
void mmpool_system_trim(void);

typedef enum {
    MMPOOL_POISONED, /* any access is an error */
    MMPOOL_FRESH,    /* usable, contents undefined */
    MMPOOL_READABLE  /* usable, with what the library wrote before it was poisoned */
} mmpool_access_t;

void mmpool_tell_tools(const void *memory, size_t size, mmpool_access_t access);

/* Tells AddressSanitizer or Memcheck, if one is watching, what may be done with `memory`. */
static inline void mmpool_allow(const void *memory, size_t size, mmpool_access_t access)
{
    if (!MMPOOL_LIKELY(!mmpool_watched)) {
        mmpool_tell_tools(memory, size, access);
    }
}

/* Read and write a word that the library keeps in poisoned memory. */
static inline void mmpool_peek(void *word, const void *poisoned)
{
    mmpool_allow(poisoned, sizeof(void *), MMPOOL_READABLE);
    __builtin_memcpy(word, poisoned, sizeof(void *));
    mmpool_allow(poisoned, sizeof(void *), MMPOOL_POISONED);
}

static inline void mmpool_poke(void *poisoned, const void *word)
{
    mmpool_allow(poisoned, sizeof(void *), MMPOOL_FRESH);
    __builtin_memcpy(poisoned, word, sizeof(void *));
    mmpool_allow(poisoned, sizeof(void *), MMPOOL_POISONED);
}

/* A free object holds the link to the next in its first word. */
static inline void *mmpool_next_free(const void *object)
{
    void *next;
    mmpool_peek(&next, object);
    return next;
}

static inline void mmpool_set_next_free(void *object, void *next)
{
    mmpool_poke(object, &next);
}

#pragma GCC visibility pop

#endif
