/* Which columns name the course and the section. Headers say least here: `Course` may be a code, a
 * number or a title, and `Section` an identifier or a label that every course reuses. */
#ifndef REGISTRY_IMPORT_COLUMNS_IDENTITY_H
#define REGISTRY_IMPORT_COLUMNS_IDENTITY_H

#include "registry/import/columns/sheet.h"

/* Decides which columns name the course and the section. */
void sheet_match_course(sheet_t *sheet);
void sheet_match_section(sheet_t *sheet);

#endif
