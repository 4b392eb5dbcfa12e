/* Where the data begins: below a header of one row or two, or with no header at all. */
#ifndef REGISTRY_IMPORT_COLUMNS_HEAD_H
#define REGISTRY_IMPORT_COLUMNS_HEAD_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"

/* Sets the sheet's header, starting from the row at index `likely`, and `*first` to the index of
 * the first row of data. It may reorder the grid's rows, and may ask. Returns -1 on an error. */
MUST_CHECK int sheet_find_head(sheet_t *sheet, grid_t *grid, size_t likely, size_t *first);

#endif
