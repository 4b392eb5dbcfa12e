/* Importing enrolments. Each student's rows are one change, judged by the students' own rules. */
#ifndef REGISTRY_IMPORT_ENROLLMENTS_H
#define REGISTRY_IMPORT_ENROLLMENTS_H

#include "base/result.h"
#include "registry/import/state.h"
#include "registry/rules/draft.h"

/* The rules that an import can set aside. A closed term never stands in its way. */
#define IMPORT_OVERRIDABLE (RULES_ALL & ~RULES_TIMING)

/* The table's part of import_read(), import_plan() and import_apply(). */
void enrollments_read(import_t *import);
void enrollments_plan(import_t *import, const term_t *term, int64_t now);
MUST_CHECK verdict_t enrollments_apply(import_t *import, draft_t *draft);

#endif
