/* What one row says of a section as a whole. */
#ifndef REGISTRY_IMPORT_SECTION_FIELDS_H
#define REGISTRY_IMPORT_SECTION_FIELDS_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"
#include "registry/model/specs.h"

/* Reads what one row says of a section, but for its id and meetings. Returns -1 on an error. */
MUST_CHECK int section_read_row(const sheet_t *sheet, const grid_row_t *row, section_spec_t *spec);

#endif
