/* Sections as JSON. All of a section but its seat counts is rendered once and kept in a heap of
 * fixed size, so a read is one copy and three numbers, even during a rush. One thread. */
#ifndef HANDLERS_FRAGMENTS_H
#define HANDLERS_FRAGMENTS_H

#include <mmpool/heap.h>

#include "registry/model/term.h"

/* All zero is an empty cache. Clear it whenever a section is added, edited or cancelled. */
typedef struct {
    mmpool_heap_t *heap;
    struct fragment **by_number;
    size_t count;
    size_t hand; /* the next to be evicted */
} fragments_t;

/* Appends the section's JSON object. Without memory for the cache, it is rendered each time. */
void fragments_put(fragments_t *cache, const term_t *term, const section_t *section,
                   mmpool_buf_t *out);

/* Frees the cache's memory and leaves it empty. */
void fragments_clear(fragments_t *cache);

#endif
