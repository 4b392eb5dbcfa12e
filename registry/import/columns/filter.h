/* The rows that the user leaves out, by --where or by number, and the advice to do so. */
#ifndef REGISTRY_IMPORT_COLUMNS_FILTER_H
#define REGISTRY_IMPORT_COLUMNS_FILTER_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"
#include "registry/import/options.h"

/* Applies --where and skip_rows, and reports rows that are wider than the header. Returns -1 if
 * that leaves nothing to work on. */
MUST_CHECK int sheet_filter(sheet_t *sheet, const import_options_t *options);

/* Whether the row has no section or seats, and so stays or goes with the row above it. */
bool sheet_row_is_attached(const sheet_t *sheet, const grid_row_t *row);

/* Tells how the rest of the file can be imported, if rows had errors. */
void sheet_advise(sheet_t *sheet);

#endif
