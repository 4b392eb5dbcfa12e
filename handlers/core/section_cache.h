/* Sections as JSON. All of a section but its seat counts is rendered once and kept in a heap of
 * fixed size, so a read is one copy and three numbers, even during a rush. So are courses' rows,
 * until their counts change. One thread. */
#ifndef HANDLERS_CORE_SECTION_CACHE_H
#define HANDLERS_CORE_SECTION_CACHE_H

#include <mmpool/heap.h>

#include "registry/model/term.h"

/* All zero is an empty cache. Clear it whenever a section is added, edited or cancelled. */
typedef struct {
    mmpool_heap_t *heap;
    struct fragment **slots; /* for each section's position, its own and its course's */
    size_t count;
    size_t hand; /* the next to be evicted */
} section_cache_t;

/* Appends the section's JSON object. Without memory for the cache, it is rendered each time. */
void section_cache_put(section_cache_t *cache, const term_t *term, const section_t *section,
                       mmpool_buf_t *out);

/* Appends what was last kept for the course that is the `count` sections from position `first`, and
 * returns true, unless its counts have changed since. */
bool section_cache_recall_course(section_cache_t *cache, const term_t *term, size_t first,
                                 size_t count, mmpool_buf_t *out);

/* Keeps the end of `out`, from `start` on, as that course's row. */
void section_cache_keep_course(section_cache_t *cache, const term_t *term, const section_t *first,
                               const mmpool_buf_t *out, size_t start);

/* Frees the cache's memory and leaves it empty. */
void section_cache_clear(section_cache_t *cache);

/* The member "components": the kinds of section that the course has, if it has several. Pure. */
void render_components(mmpool_buf_t *out, const course_t *course);

#endif
