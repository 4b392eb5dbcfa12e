/* What is asked of the catalog, and the reading of it that the API and the command line share. */
#ifndef REGISTRY_SEARCH_QUERY_H
#define REGISTRY_SEARCH_QUERY_H

#include "base/result.h"
#include "registry/model/term.h"
#include "registry/search/words.h"

typedef struct {
    const section_t **items;
    size_t count;
} section_list_t;

/* Members that are NULL, false or UNSET keep every section. */
typedef struct {
    words_t words;
    bool ranked;    /* the words are looked up in the lexicon, and give a score */
    bool by_course; /* a match is a course */
    const char *subject, *course;
    int32_t days;
    int32_t from, until;
    int32_t min_credits, max_credits;
    bool open, full, waitlisted;
    section_list_t only;   /* no others */
    section_list_t beside; /* none that collides with one of these */

    bool fits, cart, eligible; /* each needs query_set_student */
    const student_t *student;
    int64_t now;

    /* The page begins with matches of this score from this position in term->catalog on. */
    uint32_t start_score;
    size_t start;
    size_t limit;
} search_query_t;

/* Gives the values of a parameter, from 0, and then NULL. They outlive the query. */
typedef const char *(*query_source_t)(const void *context, const char *name, size_t index);

/* Fills in a query for all matches from the parameters that docs/api.md lists, in `pool`. It points
 * into the term. PARSE_INVALID leaves a sentence in `*error`. */
MUST_CHECK parse_status_t query_read(search_query_t *query, bool by_course, const term_t *term,
                                     query_source_t source, const void *context, mmpool_t *pool,
                                     const char **error);

/* Whether the query is about one student. */
bool query_needs_student(const search_query_t *query);

/* Says who that is. Returns -1 when out of memory. */
MUST_CHECK int query_set_student(search_query_t *query, const term_t *term,
                                 const student_t *student, mmpool_t *pool);

#endif
