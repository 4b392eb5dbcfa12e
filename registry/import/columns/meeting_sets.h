/* Wide files, with a set of columns for each of a section's meetings: `Days1`, `Days2`, `Lab Days`.
 */
#ifndef REGISTRY_IMPORT_COLUMNS_MEETING_SETS_H
#define REGISTRY_IMPORT_COLUMNS_MEETING_SETS_H

#include "registry/import/columns/sheet.h"

/* Gives each further set of meeting columns (`Days2`, `Lab Start`) a row of its own. */
void sheet_split_meeting_sets(sheet_t *sheet);

/* Keeps such columns from competing with the first set. */
void sheet_set_later_meetings_aside(sheet_t *sheet);

#endif
