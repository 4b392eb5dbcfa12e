/* Searching the catalog: a scan over the compact rows that a sieve lets through. One thread. */
#ifndef REGISTRY_SEARCH_SEARCH_H
#define REGISTRY_SEARCH_SEARCH_H

#include "base/result.h"
#include "registry/model/term.h"
#include "registry/search/sieve.h"

typedef struct {
    const char *name;
    size_t sections;
} subject_t;

/* All zero is an index that has yet to be built. It points into the term, so clear it whenever
 * a section changes. */
typedef struct {
    mmpool_t *pool;
    struct search_row *rows;    /* in the order of term->catalog */
    struct search_row **row_of; /* by section number */
    sieve_t sieve;              /* of the rows' texts */
    index_t subjects;           /* of subject_t */
    index_t patterns;
    uint64_t searches;
} search_index_t;

/* Members that are NULL or 0 keep every section. */
typedef struct {
    words_t words;
    const char *subject;
    const char *course;
    int32_t days;
    bool open;
    const student_t *fits;
    const section_t **only; /* no others, if not NULL */
    size_t only_count;
    size_t start; /* the position in term->catalog at which the page begins */
    size_t limit;
} search_query_t;

typedef struct {
    size_t total; /* matches on all pages */
    size_t count; /* on this one */
    bool more;
    const section_t *last;
} search_page_t;

typedef void (*search_visitor_t)(void *context, const section_t *section);

/* Builds the index, unless it is built. Returns -1 when out of memory. */
MUST_CHECK int search_prepare(search_index_t *index, const term_t *term);

/* Frees the index's memory and leaves it unbuilt. */
void search_clear(search_index_t *index);

/* Call after a seat in the section is taken or given up, so that `open` stays true to the term. */
void search_note_seats(search_index_t *index, const section_t *section);

/* Visits one page of matches, in the catalog's order. The index must be built. */
search_page_t search_run(search_index_t *index, const term_t *term, const search_query_t *query,
                         search_visitor_t visit, void *context);

/* Writes the subject of a course: "CS" for "CS 101", "6" for "6.006", and "" for "10234". */
void search_subject_of(const char *course, char *subject, size_t size);

#endif
