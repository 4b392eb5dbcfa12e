/* What every mmpool header shares. Programs include the allocators' own headers, not this one. */
#ifndef MMPOOL_BASE_H
#define MMPOOL_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* clang-format off */
#ifdef __cplusplus
#define MMPOOL_BEGIN_DECLS extern "C" {
#define MMPOOL_END_DECLS }
#define MMPOOL_ALIGNOF(type) alignof(type)
#else
#define MMPOOL_BEGIN_DECLS
#define MMPOOL_END_DECLS
#define MMPOOL_ALIGNOF(type) _Alignof(type)
#endif
/* clang-format on */

#define MMPOOL_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define MMPOOL_PRINTF(format, first) __attribute__((__format__(__printf__, format, first)))

/* What "aligned as malloc aligns" means throughout the library. */
#define MMPOOL_ALIGNMENT 16

/*
 * These choose the inline fast paths. A program compiled without the definition of its malloc back
 * end still works with it, at the cost of a failed comparison and a call for each object.
 */
#ifdef MMPOOL_USE_MALLOC
#define MMPOOL_POOLED 0
#else
#define MMPOOL_POOLED 1
#endif

#if defined(MMPOOL_USE_MALLOC) || defined(MMPOOL_ARENA_USE_MALLOC)
#define MMPOOL_ARENA_POOLED 0
#else
#define MMPOOL_ARENA_POOLED 1
#endif

#endif
