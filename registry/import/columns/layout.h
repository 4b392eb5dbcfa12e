/* From a grid whose header is known to a sheet's rows and columns. */
#ifndef REGISTRY_IMPORT_COLUMNS_LAYOUT_H
#define REGISTRY_IMPORT_COLUMNS_LAYOUT_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"

/* Takes over the grid's rows. The one at index `header` is likeliest to be the header. Returns -1
 * after an error, or without memory. */
MUST_CHECK int sheet_lay_out(sheet_t *sheet, grid_t *grid, size_t header);

#endif
