/* CSV and its relatives, through libcsv. */
#ifndef REGISTRY_FILES_DELIMITED_H
#define REGISTRY_FILES_DELIMITED_H

#include "base/result.h"
#include "registry/files/grid.h"

/* Reads decoded text that `separator` divides. Returns 0, or -1 with the reason in the grid's
 * source and the rows before it in the grid. */
MUST_CHECK int delimited_read(grid_t *grid, const char *text, size_t length, char separator);

#endif
