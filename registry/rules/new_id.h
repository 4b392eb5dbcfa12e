/* What an id must be that the term does not have yet. For commands: see draft.h. */
#ifndef REGISTRY_RULES_NEW_ID_H
#define REGISTRY_RULES_NEW_ID_H

#include "base/result.h"
#include "registry/rules/draft.h"

/* Refuses an id with a control character or a direction override, unless it is `known`: format 1
 * allowed them, and what is stored must go on working. `what` is a word such as "course". */
MUST_CHECK verdict_t new_id_check(draft_t *draft, const char *what, const char *id, bool known);

/* The same for a section's id and course. */
MUST_CHECK verdict_t new_id_check_section(draft_t *draft, const section_spec_t *spec);

/* The same for a student's id and groups. */
MUST_CHECK verdict_t new_id_check_student(draft_t *draft, const student_spec_t *spec);

#endif
