/* Searching the catalog. A plain search scans the compact rows that a sieve lets through, and a
 * ranked one takes its rows from a lexicon. One thread. */
#ifndef REGISTRY_SEARCH_SEARCH_H
#define REGISTRY_SEARCH_SEARCH_H

#include "base/result.h"
#include "registry/search/lexicon.h"
#include "registry/search/query.h"
#include "registry/search/sieve.h"

typedef struct {
    const char *name;
    size_t sections;
    range_t rows;    /* from its first to its last; other subjects may lie between */
    uint32_t number; /* from 1 */
} subject_t;

/* All zero is an index that has yet to be built. It stands for one term, and must be told of each
 * change to a section or its seats. */
typedef struct {
    mmpool_t *pool;
    struct search_row *rows;       /* in the order of term->catalog */
    const char **texts;            /* likewise, folded */
    struct search_course *courses; /* likewise */
    hit_t *hits;                   /* room for the rows that a search finds */
    struct search_source *sources; /* by section number */
    size_t source_count;
    uint64_t *ranks;           /* room for a search's page */
    const section_t **members; /* and for a match */
    sieve_t sieve;             /* of the rows' texts */
    lexicon_t *lexicon;        /* from the first ranked search on */
    index_t subjects;          /* of subject_t */
    index_t patterns;
    uint64_t searches;
    hit_t *strays; /* room for hits, if some course's rows lie apart as "CS 101" and "CS101" do */
    bool edited;   /* since the last search_prepare */
    int32_t usual_dates[2];
    bool knows_dates;
} search_index_t;

/* A section that matches, or with `by_course` those of one course, added up. */
typedef struct {
    const section_t *section;  /* the best of them, or the first of equals */
    const section_t **members; /* all of them, until the visitor returns */
    size_t sections, open_sections;
    int64_t free, waiting;
    int32_t credits, max_credits; /* the lowest and the highest on offer */
    bool titles_differ;
    bool is_whole; /* all of a course, which adds up the same whatever was searched for */
} search_match_t;

typedef struct {
    size_t total; /* matches on all pages */
    bool more;
    const section_t *last; /* where the page ends in the catalog, and with what score */
    uint32_t last_score;
} search_page_t;

typedef void (*search_visitor_t)(void *context, const search_match_t *match);

/* Is offered a course that matches whole, before it is added up: the `count` sections from position
 * `first`. Returns true if it has dealt with the course, from what it kept of an earlier visit. */
typedef bool (*search_recall_t)(void *context, size_t first, size_t count);

/* Builds the index or brings it up to date. Returns -1 when out of memory. */
MUST_CHECK int search_prepare(search_index_t *index, const term_t *term);

/* Frees the index's memory and leaves it unbuilt. */
void search_clear(search_index_t *index);

/* Call after a seat in the section is taken or given up, so that `open` stays true to the term. */
void search_note_seats(search_index_t *index, const section_t *section);

/* Call after a section is added or edited, or with NULL after one is cancelled. The index survives
 * any edit but of the course, title or instructor. The term need not be linked. */
void search_note_edit(search_index_t *index, const section_t *section);

/* The first and last date that most of the catalog's dated meetings share, or two zeros. They last
 * until the index is next told of a change. */
const int32_t *search_usual_dates(search_index_t *index, const term_t *term);

/* Prepares the index and visits one page of matches: the best first, and equals in the catalog's
 * order. `page->total` is set before the visits, and `recall` may be NULL. Returns -1, before any
 * visit, when out of memory. */
MUST_CHECK int search_run(search_index_t *index, const term_t *term, const search_query_t *query,
                          search_visitor_t visit, search_recall_t recall, void *context,
                          search_page_t *page);

/* Writes the subject of a course: "CS" for "CS 101", "6" for "6.006", and "" for "10234". */
void search_subject_of(const char *course, char *subject, size_t size);

#endif
