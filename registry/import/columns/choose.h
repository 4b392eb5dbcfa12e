/* Binding one role to the column with the best claim to it. */
#ifndef REGISTRY_IMPORT_COLUMNS_CHOOSE_H
#define REGISTRY_IMPORT_COLUMNS_CHOOSE_H

#include "registry/import/columns/sheet.h"

typedef bool (*column_test_t)(sheet_t *sheet, size_t column);

/* Binds the role, unless it is bound, to the best free column that ranks `lowest` or higher.
 * `accepts`, if not NULL, narrows the choice. Returns whether the role now has values. */
bool sheet_choose_from(sheet_t *sheet, column_role_t role, rank_t lowest, column_test_t accepts);

/* The same, among the columns that can be taken without asking. */
bool sheet_choose(sheet_t *sheet, column_role_t role, column_test_t accepts);

/* Frees the role's column, unless the user chose it. */
void sheet_unbind(sheet_t *sheet, column_role_t role);

#endif
