/* The meetings in one row: one, or one for each line of its cells. */
#ifndef REGISTRY_IMPORT_MEETINGS_READ_H
#define REGISTRY_IMPORT_MEETINGS_READ_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"
#include "registry/import/records.h"

/* Appends the row's meetings, blank ones included. Returns -1 on an error. */
MUST_CHECK int section_read_meetings(const sheet_t *sheet, const grid_row_t *row,
                                     section_record_t *record);

#endif
