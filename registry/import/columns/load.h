/* From a file's bytes to a header and rows: the format, the separator or sheet, the header row. */
#ifndef REGISTRY_IMPORT_COLUMNS_LOAD_H
#define REGISTRY_IMPORT_COLUMNS_LOAD_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"
#include "registry/import/options.h"

/* Decodes the file and finds its header and rows. Returns -1 after reporting why not. */
MUST_CHECK int sheet_load(sheet_t *sheet, const import_options_t *options, const char *bytes,
                          size_t size);

#endif
