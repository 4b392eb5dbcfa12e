/*
 * Importing one spreadsheet into one table, in three steps that may run on different threads, one
 * after another: read the file, plan against a term, apply to a draft.
 */
#ifndef REGISTRY_IMPORT_IMPORT_H
#define REGISTRY_IMPORT_IMPORT_H

#include "base/result.h"
#include "registry/import/options.h"
#include "registry/import/report.h"
#include "registry/rules/draft.h"

typedef struct import import_t;

/*
 * Reads and checks the file, which need not outlive the call. It uses no term, and can take
 * seconds, so it belongs on neither a loop nor the decider. Whatever is wrong is in the report;
 * NULL means that there was no memory even for that.
 */
import_t *import_read(const import_options_t *options, const char *bytes, size_t size);

/* Frees the import, its report and its codes. NULL is allowed. */
void import_destroy(import_t *import);

report_t *import_report(import_t *import);

/*
 * Works out what the file adds to the term and changes, and reports rows that do not fit it.
 * Changes nothing. Call it once, on the term's thread. Returns whether the import can be applied.
 */
bool import_plan(import_t *import, const term_t *term, int64_t now);

/*
 * After a plan: the codes that applying it will give to new students, as the text of a CSV file,
 * which may be just a header; NULL for other tables. Only their hashes are stored, so keep this
 * before committing.
 */
const char *import_codes(const import_t *import, size_t *count);

/* Emits what was planned. The draft's term must be the plan's, unchanged since. */
MUST_CHECK verdict_t import_apply(import_t *import, draft_t *draft);

#endif
