#include "registry/import/tally.h"

void tally_add(tally_t *tally, const grid_row_t *row)
{
    if (tally->count++ == 0) {
        tally->first_row = row->number;
    }
}

void tally_warn(const tally_t *tally, report_t *report, const char *what)
{
    if (tally->count == 1) {
        report_warn(report, "%s (row %zu)", what, tally->first_row);
    } else if (tally->count > 1) {
        report_warn(report, "%s (row %zu and %zu more)", what, tally->first_row, tally->count - 1);
    }
}
