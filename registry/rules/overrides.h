/* How long overrides last. registrar.h has the commands for one that stands until it is revoked.
 *
 * An override that was made for one enrolment is used up by it. It stays on record while the seat
 * is held, since it says why the student is there, but excuses nothing more. Every end of an
 * override is an event, so that replay needs to know none of this. See draft.h for the contract. */
#ifndef REGISTRY_RULES_OVERRIDES_H
#define REGISTRY_RULES_OVERRIDES_H

#include "base/result.h"
#include "registry/rules/draft.h"

/* Like override_grant, for the enrolment or waitlist entry that the same command goes on to make.
 * It leaves alone a standing override with the same reason. */
MUST_CHECK verdict_t override_grant_once(draft_t *draft, const char *student, const char *section,
                                         const char *rule, const char *reason);

/* Revokes those of the student's that were for a seat or an entry that is gone. Whatever takes
 * either away calls this. */
MUST_CHECK verdict_t overrides_expire(draft_t *draft, const student_t *student);

/* Revokes the student's overrides of `hold`, for when a new hold has been placed, and lists each
 * in `affected`. */
MUST_CHECK verdict_t overrides_yield_to_hold(draft_t *draft, const student_t *student);

#endif
