/* A file's grades as the rules know them, whatever its scale and its words for an outcome. */
#ifndef REGISTRY_IMPORT_GRADES_H
#define REGISTRY_IMPORT_GRADES_H

#include "base/result.h"
#include "registry/import/columns/sheet.h"

/* In hundredths. All zero leaves numbers as grade_points() reads them. */
typedef struct {
    int best, pass; /* `best` is the lower of the two on the German scale */
} grade_scale_t;

/* Finds the scale of the file's numbers. Returns -1 after an error, or after asking about the
 * scale or about unread columns that could make a failure of what would pass. */
MUST_CHECK int grades_prepare(sheet_t *sheet, grade_scale_t *scale);

/* The row's grade, which grade_points() knows; "" is a plain pass. NULL after an error. */
const char *grade_read(const sheet_t *sheet, const grid_row_t *row, const grade_scale_t *scale);

#endif
