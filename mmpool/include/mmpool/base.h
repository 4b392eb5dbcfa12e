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
 * The malloc back end has no inline fast paths. A program compiled without its definition still
 * works with it, at the cost of one failed comparison per call.
 */
#ifdef MMPOOL_USE_MALLOC
#define MMPOOL_POOLED 0
#else
#define MMPOOL_POOLED 1
#endif

#endif
