/*
 * Memory for the tree's big objects. Sizes from 1 KiB to 1 MiB are rounded up to one of four steps
 * in each doubling, and each thread keeps some of what it frees, whichever pool it came from.
 */
#ifndef MMPOOL_BUFFERS_H
#define MMPOOL_BUFFERS_H

#include "guard.h"

#pragma GCC visibility push(hidden)

#define MMPOOL_BUFFER_HEADER 32

/* Returns the bytes that a buffer for `size` has after its header. */
size_t mmpool_buffer_room(size_t size);

/* Returns a header and room for `size` bytes, or NULL. Freeing takes any size of the same room. */
void *mmpool_buffer_alloc(size_t size);
void mmpool_buffer_free(void *buffer, size_t size);

/* Frees the buffers that the calling thread keeps. */
void mmpool_buffers_release(void);

#pragma GCC visibility pop

#endif
