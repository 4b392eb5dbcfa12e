/* An audience is an expression over a student's groups, such as `nursing or (year 2 and honours)`.
 * Pure. */
#ifndef REGISTRY_MODEL_AUDIENCE_H
#define REGISTRY_MODEL_AUDIENCE_H

#include "base/result.h"
#include "registry/model/specs.h"

#define AUDIENCE_MAX 4096

/* What audience_is_valid asks, to end a sentence with. */
#define AUDIENCE_RULE                                                                              \
    "groups joined by and, or and brackets, with double quotes round a name that has those in it"

/* One group, or else all or any of its parts. */
typedef struct audience {
    const char *group;
    bool needs_all;
    struct audience *parts, *next;
} audience_t;

/* Whether the text is an audience, or empty. NULL counts as empty. */
bool audience_is_valid(const char *text);

/* Sets `*audience` to the parsed text, which `pool` owns, or to NULL for empty text. Text that is
 * not valid includes nobody. Returns -1 when out of memory. */
MUST_CHECK int audience_parse(const char *text, mmpool_t *pool, const audience_t **audience);

/* Whether the student's groups satisfy it. */
bool audience_includes(const audience_t *audience, const student_spec_t *student);

#endif
