/* What the user has said about the file: --map and --set. */
#ifndef REGISTRY_IMPORT_COLUMNS_BIND_H
#define REGISTRY_IMPORT_COLUMNS_BIND_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"
#include "registry/import/options.h"

/* Applies --set and --map. Returns -1 after reporting what is wrong with them. */
MUST_CHECK int sheet_bind_options(sheet_t *sheet, const import_options_t *options);

#endif
