/* Questions about a whole column of a sheet. */
#ifndef REGISTRY_IMPORT_COLUMNS_COLUMN_H
#define REGISTRY_IMPORT_COLUMNS_COLUMN_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"

/* Finds the column with this header or letter. Returns -1 after reporting that there is none. */
MUST_CHECK int sheet_find_column(sheet_t *sheet, const char *name, size_t *found);

/* Whether half or more of the column's values pass; so does a column with none. */
bool sheet_column_fits(const sheet_t *sheet, size_t column, bool (*fits)(const char *value));

/* Whether any of the column's cells has a value that `fits`. */
bool sheet_column_has(const sheet_t *sheet, size_t column, bool (*fits)(const char *value));

/* How many of the column's cells are not blank. */
size_t sheet_column_filled(const sheet_t *sheet, size_t column);

/* Whether the two say the same in every row, letter case and the spelling of times aside. */
bool sheet_columns_agree(const sheet_t *sheet, size_t a, size_t b);

/* Whether any of the '|'-separated `parts` is in the key of the column's header. */
bool sheet_header_holds(const sheet_t *sheet, size_t column, const char *parts);

/* Whether the column is there, and nothing is made of it. */
bool sheet_is_unread(const sheet_t *sheet, size_t column);

/* Offers, as an answer to the last question, to read the role from the column or from NO_COLUMN. */
void sheet_offer_column(sheet_t *sheet, column_role_t role, size_t column);

#endif
