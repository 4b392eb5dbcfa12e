/* The last look before the rows are read: whether a column left unread seems to hold what the
 * result would lack. These checks go by values, so they hold under headers in any language. */
#ifndef REGISTRY_IMPORT_COLUMNS_DOUBTS_H
#define REGISTRY_IMPORT_COLUMNS_DOUBTS_H

#include "registry/import/columns/sheet.h"

/* Asks about times, days, weeks, exams, capacities and courses. May bind the kind of meeting. */
void sheet_raise_doubts(sheet_t *sheet);

#endif
