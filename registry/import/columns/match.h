/* Which column plays which role. The header proposes, the values confirm, and a tie is asked. */
#ifndef REGISTRY_IMPORT_COLUMNS_MATCH_H
#define REGISTRY_IMPORT_COLUMNS_MATCH_H

#include "registry/import/columns/sheet.h"

/* Gives the other columns their roles, and asks where that is in doubt. */
void sheet_match(sheet_t *sheet);

#endif
