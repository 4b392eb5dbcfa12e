/* What the rules need of a section beyond its spec: expressions parsed, labels and blocks looked
 * up, deadlines worked out. term_link derives these once, so that judging only reads them. They
 * last until it next has work to do. */
#ifndef REGISTRY_MODEL_CONDITIONS_H
#define REGISTRY_MODEL_CONDITIONS_H

#include "base/result.h"
#include "registry/model/audience.h"
#include "registry/model/index.h"

struct section;
struct course;
struct term;

typedef struct member {
    const struct section *section;
    struct member *next;
} member_t;

/* The sections of one course that share a `link`. Those that have none share the empty label. */
typedef struct {
    member_t *parts;   /* one section of each component */
    bool lost_lecture; /* its last lecture has been cancelled */
} label_t;

/* One of the term's blocks. */
typedef struct {
    block_spec_t spec;
    member_t *members;
} block_t;

typedef struct {
    const audience_t *allow, *deny; /* or NULL */
    const char **antirequisites;    /* course keys, without the section's own */
    size_t antirequisite_count;
    label_t **labels; /* none in a course where all sections combine, and none for an orphan */
    size_t label_count;
    bool orphaned;        /* every lecture that it went with has been cancelled */
    const block_t *block; /* NULL unless the term's settings name it */

    /* 0 where neither the section nor the term's settings give one. */
    int64_t adds_until, drops_until, withdrawals_until;
} conditions_t;

/* What a section has before it is linked, or when nothing applies to it. */
extern const conditions_t no_conditions;

/* For term_link: the catalog that it is about to install, and what follows from it. */
typedef struct {
    const struct term *term;
    mmpool_t *pool;
    struct section *const *catalog;
    size_t count;
    const index_t *courses;
    struct course *const *course_of; /* by section number */

    /* Results, in the pool. */
    conditions_t **of_section; /* by section number; NULL for no_conditions */
    block_t *blocks;           /* in the order of the settings */
    int64_t first_add_deadline;
} derivation_t;

/* Fills in the results, and sets the courses' `has_labels`. Returns -1 when out of memory. */
MUST_CHECK int conditions_derive(derivation_t *derivation);

/* Whether a change from one to the other can alter any section's conditions. Pure. */
bool conditions_depend_on(const settings_t *before, const settings_t *after);

#endif
