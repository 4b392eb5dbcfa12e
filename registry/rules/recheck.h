/* Enrolments whose prerequisites no longer hold, as when a course in progress was failed. */
#ifndef REGISTRY_RULES_RECHECK_H
#define REGISTRY_RULES_RECHECK_H

#include "base/result.h"
#include "registry/rules/draft.h"

/* Whether the enrolment's prerequisites are unmet, with no override. Pure. */
bool recheck_fails(const term_t *term, const enrollment_t *enrollment);

/* Why, for staff: what is needed, and the grades that fall short. In `pool`; NULL without memory.
 */
const char *recheck_reason(const term_t *term, const enrollment_t *enrollment, mmpool_t *pool);

/* Drops every such enrolment with the rest of its course, and leaves a notice. No deadline stands
 * in its way. Whoever loses a corequisite by it is listed in `affected`. See draft.h. */
MUST_CHECK verdict_t recheck_drop(draft_t *draft);

#endif
