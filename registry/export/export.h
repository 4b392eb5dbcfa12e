/* A table as a file that opens in Excel and, for the four that can be imported, imports back. */
#ifndef REGISTRY_EXPORT_EXPORT_H
#define REGISTRY_EXPORT_EXPORT_H

#include "registry/files/table_writer.h"
#include "registry/import/columns/roles.h"
#include "registry/journal/store.h"

/*
 * Reads the store, so it blocks, and belongs on neither a loop nor the decider. Returns the file's
 * bytes, which are in `pool`, or NULL with the reason in `error`.
 */
const char *export_table(store_t *store, table_t table, table_writer_format_t format,
                         mmpool_t *pool, size_t *size, store_error_t *error);

/*
 * A copy of the term in which every enrolment could be made again from nothing: where one breaks a
 * rule today, as after a capacity was lowered or a hold placed, the copy has an override for it.
 * The caller destroys it. NULL without memory.
 */
term_t *export_rehearsal(const term_t *term, int64_t now);

/* The enrolment's credits, or UNSET if its section no longer offers that number. */
int32_t export_credits(const enrollment_t *enrollment);

#endif
