/* Rows that share a warning, so that it is given once. */
#ifndef REGISTRY_IMPORT_TALLY_H
#define REGISTRY_IMPORT_TALLY_H

#include "registry/files/grid.h"
#include "registry/import/report.h"

typedef struct {
    size_t count;
    size_t first_row;
} tally_t;

void tally_add(tally_t *tally, const grid_row_t *row);

/* Warns "`what`: row 7 and 2 more", if there are any. */
void tally_warn(const tally_t *tally, report_t *report, const char *what);

/* The same for records, which are named. */
typedef struct {
    size_t count;
    const char *names; /* the first few */
} roll_t;

void roll_add(roll_t *roll, report_t *report, const char *name);

/* "A, B and 7 more". */
const char *roll_names(const roll_t *roll, report_t *report);

/* Warns "`what`: A, B and 7 more", if there are any. */
void roll_warn(const roll_t *roll, report_t *report, const char *what);

#endif
