/* The memory for a file's cells, and for all that is made from them. One thread at a time. */
#ifndef REGISTRY_FILES_SCRATCH_H
#define REGISTRY_FILES_SCRATCH_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <mmpool/mmpool.h>

/*
 * An arena that remembers running out of memory. Its string functions then return "", so a caller
 * carries on and `exhausted` is checked once, before any result is believed.
 */
typedef struct {
    mmpool_t *pool;
    bool exhausted;
} scratch_t;

/* Zeroed room for `count` items, or NULL. */
void *scratch_array(scratch_t *scratch, size_t count, size_t size);

/* `items`, or a larger copy, with room for item number `count`; NULL when there is no memory. */
void *scratch_grow(scratch_t *scratch, void *items, size_t count, size_t size);

const char *scratch_copy(scratch_t *scratch, const char *text, size_t length);

/* A copy without the white space at either end. */
const char *scratch_trim(scratch_t *scratch, const char *text, size_t length);

const char *scratch_format(scratch_t *scratch, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
const char *scratch_vformat(scratch_t *scratch, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* Both texts with `glue` between them, or the one that is not empty. */
const char *scratch_join(scratch_t *scratch, const char *left, const char *glue, const char *right);

#endif
