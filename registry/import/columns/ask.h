/* The questions that matching columns leaves, and the report of what it decided. */
#ifndef REGISTRY_IMPORT_COLUMNS_ASK_H
#define REGISTRY_IMPORT_COLUMNS_ASK_H

#include "registry/import/columns/sheet.h"

/* Asks about columns that tie, and fields that lack one. */
void sheet_ask(sheet_t *sheet);

/* Asks where a required role is to come from. */
void sheet_ask_for(sheet_t *sheet, column_role_t role);

/* Says of each column how it is read, or what it might have been. */
void sheet_describe(sheet_t *sheet);

#endif
