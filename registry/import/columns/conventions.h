/* What no single cell can say: the order of dates, the kind of clock, the times of periods. */
#ifndef REGISTRY_IMPORT_COLUMNS_CONVENTIONS_H
#define REGISTRY_IMPORT_COLUMNS_CONVENTIONS_H

#include "registry/import/columns/sheet.h"

/* Works out the order of dates, the clock and the times of periods, or asks. */
void sheet_find_conventions(sheet_t *sheet);

#endif
