/* A table as a file that opens in Excel and, for the four that can be imported, imports back. */
#ifndef REGISTRY_EXPORT_EXPORT_H
#define REGISTRY_EXPORT_EXPORT_H

#include <sys/types.h>

#include "base/result.h"
#include "registry/files/table_writer.h"
#include "registry/import/columns/roles.h"
#include "registry/journal/store.h"

typedef struct {
    table_t table;
    table_writer_format_t format;
    int64_t since;                /* of the journal: only the events with a higher seq */
    const atomic_bool *abandoned; /* any thread may set it, to end the work early; or NULL */

    /* The result: `size` bytes from `start` of a file with no name, which the caller closes. */
    int file;
    off_t start;
    size_t size;
} export_t;

/*
 * Reads the store, so it blocks, and belongs on neither a loop nor the decider. The rows take no
 * memory, but every table except the journal needs a copy of the term. Returns 0, or -1 with the
 * reason in `error` and no file.
 */
MUST_CHECK int export_table(store_t *store, export_t *export, store_error_t *error);

/*
 * A copy of the term in which every enrolment could be made again from nothing: where one breaks a
 * rule today, as after a capacity was lowered or a hold placed, the copy has an override for it.
 * The caller destroys it. NULL without memory, or once `*abandoned` is set.
 */
term_t *export_rehearsal(const term_t *term, int64_t now, const atomic_bool *abandoned);

/* The enrolment's credits, or UNSET if its section no longer offers that number. */
int32_t export_credits(const enrollment_t *enrollment);

#endif
