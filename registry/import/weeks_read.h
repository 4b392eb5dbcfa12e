/* The weeks of one meeting, from a list or from the first, the last and the step between them. */
#ifndef REGISTRY_IMPORT_WEEKS_READ_H
#define REGISTRY_IMPORT_WEEKS_READ_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"

/* The meeting's cells, or NULL where it has none. */
typedef struct {
    const char *list, *first, *last, *step;
} week_cells_t;

/* Sets `*weeks`, which is 0 for every week. Returns -1 after reporting an error. */
MUST_CHECK int weeks_read(const sheet_t *sheet, const grid_row_t *row, const week_cells_t *cells,
                          uint64_t *weeks);

#endif
