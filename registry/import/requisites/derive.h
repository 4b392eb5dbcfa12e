/* A section's requisites in a catalog's words, and the expressions that are stored beside them.
 * Rules read only what is stored, so teaching this folder more changes no stored section.
 * Any thread. */
#ifndef REGISTRY_IMPORT_REQUISITES_DERIVE_H
#define REGISTRY_IMPORT_REQUISITES_DERIVE_H

#include "registry/files/scratch.h"
#include "registry/model/specs.h"

typedef enum {
    COVERAGE_NO_TEXT,
    COVERAGE_WHOLE,
    COVERAGE_PART,
    COVERAGE_OVERRULED, /* by an expression that staff have written */
    COVERAGE_NONE,
} coverage_t;

/* Brings the expressions into line with the words, if an edit has changed those since `old` (a
 * blank record, for a new section). An expression that staff have written is left as it is. */
void requisites_derive(scratch_t *scratch, section_spec_t *spec, const section_spec_t *old);

/* The prerequisites in words: the field, or else the part of the description that is so headed.
 * It points into the spec, and is never NULL. */
const char *requisites_words(const section_spec_t *spec);

/* How much of the prerequisites' and corequisites' words is enforced. */
coverage_t requisites_coverage(scratch_t *scratch, const section_spec_t *spec);

/* Whether the coverage of both is sure to be the same, as it mostly is within a course. */
bool requisites_are_alike(const section_spec_t *a, const section_spec_t *b);

#endif
