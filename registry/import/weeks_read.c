#include "registry/import/weeks_read.h"

#include "registry/import/columns/fits.h"
#include "registry/model/specs.h"

enum {
    LAST_WEEK = 64
};

static int read_week(const sheet_t *sheet, const grid_row_t *row, column_role_t role,
                     const char *text, uint32_t *week)
{
    uint64_t mask = 0;
    if (text == NULL || (cell_count(text, week) == 0 && *week >= 1 && *week <= LAST_WEEK)) {
        return 0;
    }
    if (cell_number_list(text, &mask) != 0 || (mask & (mask - 1)) != 0) {
        return sheet_error(sheet, row, role, text, "is not a number of a week from 1 to 64");
    }
    *week = (uint32_t)__builtin_ctzll(mask) + 1;
    return 0;
}

int weeks_read(const sheet_t *sheet, const grid_row_t *row, const week_cells_t *cells,
               uint64_t *weeks)
{
    uint64_t listed = UINT64_MAX;
    uint64_t parity = 0;
    uint32_t first = 1;
    uint32_t last = LAST_WEEK;
    uint32_t step = 1;
    const char *every = cells->step != NULL && !fits_every_week(cells->step) ? cells->step : NULL;
    if (cells->list != NULL && !fits_every_week(cells->list) &&
        cell_number_list(cells->list, &listed) != 0) {
        return sheet_error(sheet, row, AS_WEEKS, cells->list,
                           "is not a list of weeks from 1 to 64, such as 1-8,10 or odd");
    }
    if (every != NULL && cell_number_list(every, &parity) == 0 &&
        (parity == WEEKS_ODD || parity == WEEKS_EVEN)) {
        listed &= parity;
        every = NULL;
    }
    first = listed != 0 ? (uint32_t)__builtin_ctzll(listed) + 1 : first;
    if (read_week(sheet, row, AS_FIRST_WEEK, cells->first, &first) != 0 ||
        read_week(sheet, row, AS_LAST_WEEK, cells->last, &last) != 0 ||
        read_week(sheet, row, AS_WEEK_STEP, every, &step) != 0) {
        return -1;
    }
    uint64_t run = 0;
    for (uint32_t week = first; week > 0 && week <= last; week += step) {
        run |= UINT64_C(1) << (week - 1);
    }
    if ((run & listed) == 0) {
        return sheet_error(sheet, row, cells->last != NULL ? AS_LAST_WEEK : AS_WEEK_STEP,
                           cells->last != NULL ? cells->last : cells->step,
                           "leaves no week in which to meet");
    }
    *weeks = (run & listed) == UINT64_MAX ? 0 : run & listed;
    return 0;
}
