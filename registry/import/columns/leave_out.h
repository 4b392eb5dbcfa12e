/* Rows that are not for importing: totals, cancelled classes, staff, and other terms. */
#ifndef REGISTRY_IMPORT_COLUMNS_LEAVE_OUT_H
#define REGISTRY_IMPORT_COLUMNS_LEAVE_OUT_H

#include "registry/import/columns/sheet.h"

/* Leaves out totals, cancelled classes and people who are not students. Asks which term. */
void sheet_leave_out_rows(sheet_t *sheet);

#endif
