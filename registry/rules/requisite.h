/* Prerequisite and corequisite expressions, such as `CS101 and (MA101 >= B or MA 102)`. Pure. */
#ifndef REGISTRY_RULES_REQUISITE_H
#define REGISTRY_RULES_REQUISITE_H

#include "registry/model/specs.h"

/* Says whether a course counts. `minimum` is in grade_points' scale, and 1 for any pass. */
typedef bool (*requisite_test_t)(const void *context, const char *course, int minimum);

/* Whether the whole text is an expression. Anything else is prose, shown and not enforced. */
bool requisite_is_expression(const char *text);

/* Whether the expression holds. Prose and empty text always do. `test` is asked about every course
 * in an expression, even once the answer is certain. */
bool requisite_is_met(const char *text, requisite_test_t test, const void *context);

/* The text that the rules go by: the stored expression, or else the section's own words, which may
 * be prose or NULL. It points into the spec. */
const char *section_prerequisites(const section_spec_t *spec);
const char *section_corequisites(const section_spec_t *spec);

#endif
