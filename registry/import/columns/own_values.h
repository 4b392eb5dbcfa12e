/* A section's own title, credits and capacity, where a file also gives those of its course. */
#ifndef REGISTRY_IMPORT_COLUMNS_OWN_VALUES_H
#define REGISTRY_IMPORT_COLUMNS_OWN_VALUES_H

#include "registry/import/columns/sheet.h"

/* Binds the section's columns, with their blanks filled from the course's. */
void sheet_prefer_own_values(sheet_t *sheet);

#endif
