/* Which sections are a department's or an instructor's own. On the thread that owns the term. */
#ifndef REGISTRY_OFFICE_SCOPE_H
#define REGISTRY_OFFICE_SCOPE_H

#include "base/result.h"
#include "registry/rules/draft.h"

/* The code of every refusal here. */
#define OUT_OF_SCOPE "out_of_scope"

/* Whether the section is of one of a department's subjects, or names the instructor in
 * `instructor_logins`. Always true for a role that is not scoped. */
bool scope_covers(const staff_t *member, const section_spec_t *spec);

/* Whether the course is of the subject, however either is spaced. */
bool scope_is_subject(const char *subject, const char *course);

/* Refuses a scoped member unless the section with this id is theirs, or has never existed. A
 * cancelled one counts, since adding it again brings back its overrides. `id` may be NULL, which
 * is refused. */
MUST_CHECK verdict_t scope_check(const term_t *term, const staff_t *member, const char *id,
                                 mmpool_t *pool, problem_t **problems);

/* Refuses a scoped member's new or edited section if it would not be theirs, or would start or
 * stop sharing seats, which may be another's. */
MUST_CHECK verdict_t scope_check_edit(draft_t *draft, const staff_t *member,
                                      const section_spec_t *spec);

#endif
