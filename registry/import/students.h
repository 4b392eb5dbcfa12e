/* Importing students, and giving the new ones their codes. */
#ifndef REGISTRY_IMPORT_STUDENTS_H
#define REGISTRY_IMPORT_STUDENTS_H

#include "base/result.h"
#include "registry/import/state.h"
#include "registry/rules/draft.h"

/* The table's part of import_read(), import_plan() and import_apply(). */
void students_read(import_t *import);
void students_plan(import_t *import, const term_t *term, int64_t now);
MUST_CHECK verdict_t students_apply(import_t *import, draft_t *draft);

/* Sets the fields of `spec` that the sheet has. Returns -1 on an error. */
MUST_CHECK int student_read_row(const sheet_t *sheet, const grid_row_t *row, student_spec_t *spec);

#endif
