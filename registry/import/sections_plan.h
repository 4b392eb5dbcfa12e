/* What a file's sections add to a term and change in it. */
#ifndef REGISTRY_IMPORT_SECTIONS_PLAN_H
#define REGISTRY_IMPORT_SECTIONS_PLAN_H

#include "base/result.h"
#include "registry/import/state.h"
#include "registry/rules/draft.h"

/* The table's part of import_plan(). */
void sections_plan(import_t *import, const term_t *term, int64_t now);

/* And of import_apply(). */
MUST_CHECK verdict_t sections_apply(import_t *import, draft_t *draft);

/* The section that `id` names: by itself, or as a label of `course`. NULL if there is none. */
const section_t *section_find(const term_t *term, const char *id, const char *course);

/* Where section_find() finds none: `id`, or `id` joined to its course, whichever is or nearly is
 * the id of a stored section, cancelled ones included. NULL if neither is. */
const char *section_near(import_t *import, const term_t *term, const char *id, const char *course);

#endif
