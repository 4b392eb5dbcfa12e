/* Cells in which a spreadsheet program has left an error in place of a value. */
#ifndef REGISTRY_IMPORT_COLUMNS_ERROR_CELLS_H
#define REGISTRY_IMPORT_COLUMNS_ERROR_CELLS_H

#include "registry/import/columns/sheet.h"

/* Reports those in the columns that are read, or that their header would have had read, and then
 * returns -1. Call it once the columns are matched and unwanted rows are left out. */
MUST_CHECK int sheet_check_error_cells(sheet_t *sheet);

#endif
