#include "registry/import/columns/ask.h"

#include <string.h>

#include "registry/import/columns/column.h"
#include "registry/import/columns/fits.h"

/* Offers each free column that has at least this rank, and returns how many there are. */
static size_t offer_columns(sheet_t *sheet, column_role_t role, rank_t lowest, bool quietly)
{
    size_t count = 0;
    for (size_t column = 0; column < sheet->column_count; column++) {
        column_role_t taken = sheet_role_of(sheet, column);
        if (sheet->columns[column].header != NULL && sheet->ranks[column][role] >= lowest &&
            (taken == ROLE_COUNT || taken == role)) {
            count++;
            if (!quietly) {
                sheet_offer_column(sheet, role, column);
            }
        }
    }
    return count;
}

void sheet_ask_for(sheet_t *sheet, column_role_t role)
{
    const char *name = roles[role].name;
    size_t hints = offer_columns(sheet, role, RANK_HINT, true);
    report_ask(sheet->report,
               hints > 0 ? "Which column is the %s, if any?"
                         : "The file has no column for the required field %s. "
                           "Where is it to come from?",
               name);
    if (offer_columns(sheet, role, RANK_HINT, false) == 0 || role != AS_CAPACITY) {
        report_offer(sheet->report, "map", scratch_format(sheet->scratch, "%s=", name), "HEADER");
    }
    if (role == AS_CAPACITY) {
        report_offer(sheet->report, "set", "capacity=", "NUMBER");
    } else if (role == AS_COURSE && sheet_has(sheet, AS_NUMBER)) {
        report_offer(sheet->report, "set", "subject=", "CODE");
    } else if (role == AS_SECTION) {
        report_offer(sheet->report, "set",
                     "section=", sheet->table == TABLE_SECTIONS ? "LABEL" : "ID");
    }
}

static bool is_count_of_weeks(const char *value)
{
    uint32_t count = 0;
    return cell_count(value, &count) == 0 && count > 1;
}

static void ask_about_ties(sheet_t *sheet)
{
    binding_t *weeks = &sheet->bindings[AS_WEEKS];
    if (weeks->column != NO_COLUMN && weeks->rank != RANK_CHOSEN && sheet_is_foreign(sheet) &&
        sheet_column_has(sheet, weeks->column, is_count_of_weeks) &&
        sheet_column_fits(sheet, weeks->column, is_count_of_weeks)) {
        report_ask(sheet->report,
                   "Does %s say in which weeks a class meets (the first choice), or "
                   "for how many (the second)?",
                   sheet->columns[weeks->column].header);
        sheet_offer_column(sheet, AS_WEEKS, weeks->column);
        sheet_offer_column(sheet, AS_WEEKS, NO_COLUMN);
    }
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        if (sheet->bindings[role].in_doubt) {
            report_ask(sheet->report, "Which column is the %s?", roles[role].name);
            offer_columns(sheet, role, sheet->bindings[role].rank, false);
        }
    }
}

/* A file that only updates sections needs neither course nor capacity. Whether this is one is not
 * known yet, so they are asked for now only if a column may hold them or the import stops anyway.
 */
static void ask_about_missing(sheet_t *sheet)
{
    bool stops = !report_is_clear(sheet->report);
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        bool found =
            sheet_has(sheet, role) ||
            (role == AS_COURSE && (sheet->course_in_section ||
                                   (sheet_has(sheet, AS_SUBJECT) && sheet_has(sheet, AS_NUMBER))));
        bool can_wait = sheet->table == TABLE_SECTIONS && sheet_has(sheet, AS_SECTION) &&
                        (sheet->bindings[role].rank == RANK_CHOSEN || !sheet_is_foreign(sheet) ||
                         offer_columns(sheet, role, RANK_HINT, true) == 0);
        if (role_is_required(role, sheet->table) && !found && (stops || !can_wait)) {
            sheet_ask_for(sheet, role);
        }
    }
}

/* `0830` and `0800-0850` have no colon, but they are not `2026` or `100-200` either. */
static bool is_class_time(int minutes)
{
    return minutes >= 7 * 60 && minutes % 5 == 0;
}

static bool is_clock_time(const char *value)
{
    int minutes = 0;
    return fits_time(value) && (cell_has_clock(value) || cell_has_am_pm(value) ||
                                (value[0] == '0' && strlen(value) == 4 &&
                                 cell_time(value, &minutes) == 0 && is_class_time(minutes)));
}

static bool is_clock_range(const char *value)
{
    int start = 0;
    int end = 0;
    return cell_time_range(value, &start, &end) == 0 &&
           (cell_has_clock(value) || cell_has_am_pm(value) ||
            (is_class_time(start) && end - start >= 25 && end - start <= 6 * 60));
}

/* A single letter is as likely to be a code for something else. */
static bool is_named_days(const char *value)
{
    return value[1] != '\0' && strpbrk(value, "0123456789") == NULL && fits_days(value);
}

static bool is_whole_meeting(const char *value)
{
    return !fits_days(value) && fits_packed_meeting(value);
}

static void ask_by_values(sheet_t *sheet, column_role_t role, bool (*plain)(const char *value))
{
    size_t found = 0;
    for (size_t column = 0; sheet->bindings[role].rank == RANK_NONE && column < sheet->column_count;
         column++) {
        const char *header = sheet->columns[column].header;
        if (header == NULL || sheet_role_of(sheet, column) != ROLE_COUNT ||
            header_is_of_other_event(header) ||
            !sheet_column_fits(sheet, column, roles[role].fits) ||
            !sheet_column_has(sheet, column, plain)) {
            continue;
        }
        sheet->asked_of_times = true;
        if (found++ == 0) {
            report_ask(sheet->report, "Which column is the %s? (The last choice is none.)",
                       roles[role].name);
        }
        sheet_offer_column(sheet, role, column);
    }
    if (found > 0) {
        sheet_offer_column(sheet, role, NO_COLUMN);
    }
}

/* A timetable under unknown headers would be lost, and with it every time conflict. */
static void ask_about_timetable(sheet_t *sheet)
{
    if (sheet->table != TABLE_SECTIONS || sheet_has(sheet, AS_MEETINGS) || sheet->days_hold_times ||
        (!sheet_is_foreign(sheet) && (sheet_has(sheet, AS_DAYS) || !sheet_has(sheet, AS_COURSE)))) {
        return;
    }
    if (!sheet_has_weekdays(sheet)) {
        ask_by_values(sheet, AS_DAYS, is_named_days);
    }
    if (!sheet_has(sheet, AS_TIME) && !sheet_has(sheet, AS_PERIODS)) {
        ask_by_values(sheet, AS_START, is_clock_time);
        if (!sheet_has(sheet, AS_DURATION)) {
            ask_by_values(sheet, AS_END, is_clock_time);
        }
    }
    if (!sheet_has(sheet, AS_START) && !sheet_has(sheet, AS_TIME) &&
        !sheet_has(sheet, AS_PERIODS)) {
        ask_by_values(sheet, AS_TIME, is_clock_range);
        ask_by_values(sheet, AS_MEETINGS, is_whole_meeting);
    }
}

void sheet_ask(sheet_t *sheet)
{
    ask_about_ties(sheet);
    ask_about_timetable(sheet);
    ask_about_missing(sheet);
}

/* Says of a column that is not read what it might have been. */
static const char *note_on_unread(sheet_t *sheet, size_t column)
{
    column_role_t best = 0;
    for (column_role_t role = 0; role < ROLE_COUNT; role++) {
        best = sheet->ranks[column][role] > sheet->ranks[column][best] ? role : best;
    }
    rank_t rank = sheet->ranks[column][best];
    const binding_t *binding = &sheet->bindings[best];
    const char *header = sheet->columns[column].header;
    if (rank == RANK_UNFIT && !role_is(best, ROLE_KEY | ROLE_STRICT | ROLE_MEETING) &&
        !sheet_has(sheet, best)) {
        report_warn(sheet->report,
                    "column %s is not read: its values are not in the form that %s "
                    "takes",
                    header, roles[best].name);
    }
    if (rank >= RANK_WEAK && binding->column != NO_COLUMN && !binding->in_doubt) {
        return scratch_format(sheet->scratch, "%s is read from %s", roles[best].name,
                              sheet->columns[binding->column].header);
    }
    bool open = binding->in_doubt || (!sheet_has(sheet, best) && rank == RANK_HINT &&
                                      !role_is(best, ROLE_KEY | ROLE_MEETING));
    return rank != RANK_NONE && open
               ? scratch_format(sheet->scratch, "could be %s", roles[best].name)
               : NULL;
}

void sheet_describe(sheet_t *sheet)
{
    for (size_t index = 0; index < sheet->column_count; index++) {
        report_column_t *column = &sheet->columns[index];
        column_role_t role = sheet_role_of(sheet, index);
        if (role != ROLE_COUNT && !sheet->bindings[role].in_doubt) {
            column->field = roles[role].name;
        } else if (column->note == NULL && column->header != NULL) {
            column->note = note_on_unread(sheet, index);
        }
    }
}
