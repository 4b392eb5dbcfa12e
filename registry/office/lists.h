/* What staff look up. On the thread that owns the term, which must be linked. */
#ifndef REGISTRY_OFFICE_LISTS_H
#define REGISTRY_OFFICE_LISTS_H

#include "base/result.h"
#include "registry/search/search.h"

/* Members that are NULL or false keep every student who is not cancelled. */
typedef struct {
    const char *words; /* as typed; each must occur in the id, name or email */
    const char *group;
    bool on_hold;
} student_query_t;

typedef void (*student_visitor_t)(void *context, const student_t *student);

/* Visits the students who match, in the order added. Returns -1 when `pool` has no memory. */
MUST_CHECK int office_list_students(const term_t *term, const student_query_t *query,
                                    mmpool_t *pool, student_visitor_t visit, void *context);

/* The catalog's search, for a caller that keeps no index. Returns -1 when out of memory. */
MUST_CHECK int office_list_sections(const term_t *term, const search_query_t *query,
                                    search_visitor_t visit, void *context);

/* "none", "scheduled", "open", "closed" or "drawn". Static. */
const char *office_lottery_status(const term_t *term, int64_t now);

/* The fields of the term's lottery, which must exist, with their defaults filled in. */
lottery_spec_t office_lottery_fields(const term_t *term);

#endif
