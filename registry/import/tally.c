#include "registry/import/tally.h"

enum {
    ROLL_NAMED = 20
};

void tally_add(tally_t *tally, const grid_row_t *row)
{
    if (tally->count++ == 0) {
        tally->first_row = row->number;
    }
}

void roll_add(roll_t *roll, report_t *report, const char *name)
{
    if (roll->count < ROLL_NAMED) {
        roll->names = scratch_format(&report->scratch, "%s%s%s", roll->count > 0 ? roll->names : "",
                                     roll->count > 0 ? ", " : "", name);
    }
    roll->count++;
}

const char *roll_names(const roll_t *roll, report_t *report)
{
    return roll->count > ROLL_NAMED ? scratch_format(&report->scratch, "%s and %zu more",
                                                     roll->names, roll->count - ROLL_NAMED)
                                    : roll->names;
}

void roll_warn(const roll_t *roll, report_t *report, const char *what)
{
    if (roll->count > 0) {
        report_warn(report, "%s: %s", what, roll_names(roll, report));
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
