/* Keeping in step with the school's records: taking away what a file marks as gone, or lacks. */
#ifndef REGISTRY_IMPORT_SYNC_H
#define REGISTRY_IMPORT_SYNC_H

#include "base/result.h"
#include "registry/import/state.h"
#include "registry/rules/draft.h"

/* Lists the removals that the options ask for, or else warns of those that --sync would make. */
void sync_plan(import_t *import, const term_t *term);

/* Makes them. It comes before the table's own changes, which may need the seats. */
MUST_CHECK verdict_t sync_apply(const import_t *import, draft_t *draft);

#endif
