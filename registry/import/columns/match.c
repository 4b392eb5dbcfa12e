#include "registry/import/columns/match.h"

#include <string.h>

#include "registry/import/cells/packed_meeting.h"
#include "registry/import/columns/ask.h"
#include "registry/import/columns/choose.h"
#include "registry/import/columns/column.h"
#include "registry/import/columns/fits.h"
#include "registry/import/columns/identity.h"
#include "registry/import/columns/meeting_sets.h"
#include "registry/import/columns/names.h"
#include "registry/import/columns/own_values.h"

/* As a label, `MATH 101` would make every section that names it share one set of seats. */
static bool names_no_course(const char *value)
{
    return !(fits_course_code(value) && course_length_in(value) == 0) &&
           cell_take_any(&value, "Also |See ") < 0;
}

static void weigh_values(sheet_t *sheet)
{
    for (size_t column = 0; column < sheet->column_count; column++) {
        for (column_role_t role = 0; role < ROLE_COUNT; role++) {
            unsigned char *rank = &sheet->ranks[column][role];
            bool trusted = *rank == RANK_EXACT && (role == AS_TITLE || role == AS_CAPACITY);
            if (*rank != RANK_NONE && !trusted && roles[role].fits != NULL &&
                !sheet_column_fits(sheet, column, roles[role].fits)) {
                *rank = *rank >= RANK_STRONG ? RANK_UNFIT : RANK_NONE;
            }
        }
        if (sheet->ranks[column][AS_CROSSLIST] == RANK_WEAK &&
            !sheet_column_fits(sheet, column, names_no_course)) {
            sheet->ranks[column][AS_CROSSLIST] = RANK_UNFIT;
        }
    }
}

/* Days, times and dates are so plain to see that a hint in the header is enough: `Lec Start`. */
static void take_hinted(sheet_t *sheet)
{
    if (!sheet_is_foreign(sheet)) {
        return;
    }
    ROLE_FOREACH (role, ROLE_OBVIOUS) {
        for (size_t column = 0; column < sheet->column_count; column++) {
            if (sheet->ranks[column][role] == RANK_HINT && !sheet_has(sheet, role) &&
                sheet_column_has(sheet, column, roles[role].fits) &&
                (role != AS_DAYS || !sheet_column_has(sheet, column, fits_number_list))) {
                sheet->ranks[column][role] = RANK_WEAK;
            }
        }
        sheet_choose(sheet, role, NULL);
    }
}

static bool is_not_meetings(sheet_t *sheet, size_t column)
{
    return sheet->ranks[column][AS_MEETINGS] < RANK_WEAK;
}

/* A column whose header is plain but whose values are not is read, so that they are reported. */
static void take_unfit(sheet_t *sheet)
{
    ROLE_FOREACH (role, ROLE_STRICT) {
        sheet_choose_from(sheet, role, RANK_UNFIT, is_not_meetings);
    }
    sheet_choose_from(sheet, AS_RESERVED, sheet_is_foreign(sheet) ? RANK_WEAK : RANK_UNFIT, NULL);
}

/* Two roles say the same thing, so only one is kept: the first, unless the second is surer. */
static void prefer(sheet_t *sheet, column_role_t first, column_role_t second)
{
    rank_t ranks[2] = {sheet->bindings[first].rank, sheet->bindings[second].rank};
    if (sheet_has(sheet, first) && sheet_has(sheet, second)) {
        bool surer = ranks[1] > ranks[0] && (ranks[1] == RANK_CHOSEN || ranks[0] == RANK_UNFIT);
        sheet_unbind(sheet, surer ? first : second);
    }
}

static bool is_days_meeting(const char *value)
{
    packed_meeting_t packed;
    return !fits_day_flag(value) && packed_meeting_on(&value, 1, DATE_ORDER_UNKNOWN, &packed) > 0 &&
           (packed.periods != 0 || packed.meeting.start != UNSET);
}

/* A grid, with each day's times or periods under its name. */
static void take_weekday_times(sheet_t *sheet)
{
    if (sheet_has(sheet, AS_START) || sheet_has(sheet, AS_TIME) || sheet_has(sheet, AS_PERIODS) ||
        sheet_has(sheet, AS_MEETINGS)) {
        return;
    }
    for (size_t column = 0; column < sheet->column_count; column++) {
        for (int day = 0; day < 7; day++) {
            column_role_t role = weekday_roles[day];
            sheet->days_hold_times |= (sheet->ranks[column][role] >= RANK_UNFIT ||
                                       sheet->bindings[role].column == column) &&
                                      sheet_column_has(sheet, column, is_days_meeting);
        }
    }
    for (int day = 0; sheet->days_hold_times && day < 7; day++) {
        sheet_choose_from(sheet, weekday_roles[day], RANK_UNFIT, NULL);
    }
}

/* A column or two called `M` or `Sat` may be anything. Returns whether the weekdays are read. */
static bool settle_weekdays(sheet_t *sheet)
{
    int flags = 0;
    int named = 0;
    for (int day = 0; day < 7; day++) {
        const binding_t *binding = &sheet->bindings[weekday_roles[day]];
        flags += sheet_has(sheet, weekday_roles[day]);
        named += strlen(grid_cell(&sheet->header, binding->column)) >= 3;
    }
    bool are_read = flags >= 3 || named >= 2;
    for (int day = 0; day < 7 && !sheet->days_hold_times; day++) {
        if (!are_read) {
            sheet_unbind(sheet, weekday_roles[day]);
        }
        prefer(sheet, AS_DAYS, weekday_roles[day]);
    }
    return are_read;
}

static void drop_redundant_roles(sheet_t *sheet)
{
    bool has_weekdays = settle_weekdays(sheet);
    static const column_role_t pairs[][2] = {
        {AS_END, AS_TIME},
        {AS_TIME, AS_START},
        {AS_START_DATE, AS_DATES},
        {AS_END_DATE, AS_DATES},
        {AS_START, AS_PERIODS},
        {AS_TIME, AS_PERIODS},
        {AS_START, AS_LAST_PERIOD},
        {AS_START, AS_MEETINGS},
        {AS_END, AS_DURATION},
        {AS_WEEKS, AS_FIRST_WEEK},
        {AS_WEEKS, AS_LAST_WEEK},
        {AS_START_DATE, AS_DATE},
        {AS_DATES, AS_DATE},
        {AS_INSTRUCTOR, AS_GIVEN_NAME},
        {AS_INSTRUCTOR, AS_FAMILY_NAME},
    };
    for (size_t i = 0; i < sizeof(pairs) / sizeof(pairs[0]); i++) {
        prefer(sheet, pairs[i][0], pairs[i][1]);
    }
    if (!sheet_has(sheet, AS_START) ||
        (sheet->bindings[AS_START].column != NO_COLUMN &&
         sheet_column_has(sheet, sheet->bindings[AS_START].column, fits_time_range))) {
        sheet_unbind(sheet, AS_DURATION);
    }
    if (!sheet_has(sheet, AS_START) && !sheet_has(sheet, AS_TIME) &&
        !sheet_has(sheet, AS_PERIODS)) {
        sheet_unbind(sheet, AS_DATE);
    }
    if (sheet_has(sheet, AS_DAYS) || has_weekdays) {
        prefer(sheet, AS_TIME, AS_MEETINGS);
        prefer(sheet, AS_PERIODS, AS_MEETINGS);
    }
}

/*
 * In another system's file, `Capacity` may be the room's and `Seats` those that are left, so
 * neither outranks a column such as `Cap Enrl`.
 */
static void doubt_capacity(sheet_t *sheet)
{
    binding_t *binding = &sheet->bindings[AS_CAPACITY];
    char key[CELL_SHORT];
    header_key(grid_cell(&sheet->header, binding->column), key);
    if (binding->rank == RANK_CHOSEN || !chars_in_list(key, "capacity|seats") ||
        !sheet_is_foreign(sheet)) {
        return;
    }
    rank_t lowest = binding->rank == RANK_EXACT ? RANK_STRONG : RANK_HINT;
    for (size_t column = 0; column < sheet->column_count; column++) {
        unsigned char *rank = &sheet->ranks[column][AS_CAPACITY];
        if (*rank >= lowest && *rank != RANK_UNFIT && sheet_role_of(sheet, column) == ROLE_COUNT &&
            sheet_header_holds(sheet, column, "cap|max|limit") &&
            !sheet_header_holds(sheet, column, "room") && sheet_column_filled(sheet, column) > 0 &&
            !sheet_columns_agree(sheet, binding->column, column)) {
            *rank = binding->rank;
            binding->in_doubt = true;
        }
    }
}

static bool has_points(const sheet_t *sheet, size_t column)
{
    for (size_t i = 0; i < sheet->row_count; i++) {
        const char *cell = grid_cell(&sheet->rows[i], column);
        size_t digits = strspn(cell, "0123456789");
        if (cell[0] != '\0' && (digits == 0 || strcmp(cell + digits, ".0") != 0)) {
            return false;
        }
    }
    return true;
}

/* The declared role whose name the column has, if both are free, or else ROLE_COUNT. */
static column_role_t declared_role_of(const sheet_t *sheet, size_t column)
{
    column_role_t role = role_named(grid_cell(&sheet->header, column), sheet->table);
    bool is_free = role != ROLE_COUNT && role_is(role, ROLE_DECLARED) &&
                   sheet->bindings[role].rank == RANK_NONE &&
                   sheet_role_of(sheet, column) == ROLE_COUNT;
    return is_free ? role : ROLE_COUNT;
}

/*
 * Another system's `Link` or `Consent` is not ours, and a file that was imported before the field
 * existed must go on meaning the same. So these roles take only columns that no other wants, in a
 * file of our own kind; beside a header that is not ours, the name must be spelled as we spell it.
 */
static void take_declared(sheet_t *sheet)
{
    bool all_ours = true;
    for (size_t column = 0; column < sheet->column_count; column++) {
        all_ours &= sheet->columns[column].header == NULL ||
                    role_named(grid_cell(&sheet->header, column), sheet->table) != ROLE_COUNT;
    }
    for (size_t column = 0; column < sheet->column_count; column++) {
        column_role_t role = declared_role_of(sheet, column);
        if (role == ROLE_COUNT) {
            continue;
        }
        const char *name = roles[role].name;
        const char *header = sheet->columns[column].header;
        if (!sheet_is_foreign(sheet) &&
            (all_ours || strcmp(grid_cell(&sheet->header, column), name) == 0)) {
            sheet->ranks[column][role] = RANK_EXACT;
        } else {
            const char *map = scratch_format(sheet->scratch, "%s=%s", name, header);
            sheet->columns[column].note = scratch_format(sheet->scratch, "could be %s", name);
            report_warn(sheet->report,
                        "column %s is not read, since another system may mean something else by "
                        "it; %s reads it",
                        header, report_option(sheet->report, "map", map));
        }
    }
    ROLE_FOREACH (role, ROLE_DECLARED) {
        sheet_choose(sheet, role, NULL);
    }
}

void sheet_match(sheet_t *sheet)
{
    weigh_values(sheet);
    sheet_set_later_meetings_aside(sheet);
    if (!sheet_choose(sheet, AS_STUDENT, NULL)) {
        sheet_choose_from(sheet, AS_STUDENT, RANK_UNFIT, NULL);
    }
    sheet_match_course(sheet);
    sheet_match_section(sheet);
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        if (!role_is(role, ROLE_KEY)) {
            sheet_choose(sheet, role, NULL);
        }
    }
    sheet_prefer_own_values(sheet);
    take_hinted(sheet);
    take_unfit(sheet);
    take_weekday_times(sheet);
    drop_redundant_roles(sheet);
    doubt_capacity(sheet);
    take_declared(sheet);
    ROLE_FOREACH (role, ROLE_KEY) {
        binding_t *binding = &sheet->bindings[role];
        binding->drops_point = binding->column != NO_COLUMN && has_points(sheet, binding->column);
    }
    sheet_ask(sheet);
    sheet_describe(sheet);
}
