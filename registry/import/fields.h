/* What is the same for every field of a section or a student, whichever table of specs.c has it.
 * Internal to the importer. */
#ifndef REGISTRY_IMPORT_FIELDS_H
#define REGISTRY_IMPORT_FIELDS_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"

/* Sets a field from `text` by the sheet's conventions. A stand-in such as `N/A` unsets any field
 * but text. Returns -1, and reports nothing, if the text is not of the field's form. */
MUST_CHECK int field_read(const sheet_t *sheet, const field_t *field, const char *text,
                          void *record);

/* The same for the cell of the sheet's standard column number `index`. Reports an error. */
MUST_CHECK int field_read_cell(const sheet_t *sheet, const grid_row_t *row, size_t index,
                               const char *text, void *record);

/* `name before -> after` for each standard column in which two records differ. */
const char *fields_describe_changes(const sheet_t *sheet, const void *before, const void *after);

#endif
