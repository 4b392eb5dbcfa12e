/* Importing the courses that students have completed. */
#ifndef REGISTRY_IMPORT_COMPLETED_H
#define REGISTRY_IMPORT_COMPLETED_H

#include "base/result.h"
#include "registry/import/state.h"
#include "registry/rules/draft.h"

/* The table's part of import_read(), import_plan() and import_apply(). */
void completed_read(import_t *import);
void completed_plan(import_t *import, const term_t *term, int64_t now);
MUST_CHECK verdict_t completed_apply(import_t *import, draft_t *draft);

#endif
