/* What the user has said about the file: --map and --set. */
#ifndef REGISTRY_IMPORT_COLUMNS_BIND_H
#define REGISTRY_IMPORT_COLUMNS_BIND_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"
#include "registry/import/options.h"

/* Applies --set, which may say how to read the file and so comes before it is loaded. Returns -1
 * after reporting what is wrong. */
MUST_CHECK int sheet_bind_sets(sheet_t *sheet, const import_options_t *options);

/* The same for --map, once the columns are known. */
MUST_CHECK int sheet_bind_maps(sheet_t *sheet);

#endif
