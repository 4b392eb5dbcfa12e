/* Cells whose meaning only their whole column shows, rewritten so that each can be read alone. */
#ifndef REGISTRY_IMPORT_COLUMNS_REWRITE_H
#define REGISTRY_IMPORT_COLUMNS_REWRITE_H

#include "registry/import/columns/sheet.h"

/* Before the columns are matched: puts days into English, and packed meetings on lines of their
 * own without the codes for their kinds. May ask for the language. */
void sheet_rewrite_timetable(sheet_t *sheet);

/* After: writes out the HTML entities in another system's names and texts. */
void sheet_rewrite_entities(sheet_t *sheet);

#endif
