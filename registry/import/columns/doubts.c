#include "registry/import/columns/doubts.h"

#include <ctype.h>
#include <string.h>

#include "registry/import/columns/column.h"
#include "registry/import/columns/fits.h"
#include "registry/import/columns/names.h"
#include "registry/model/index.h"

typedef bool (*value_test_t)(const char *value);

static bool is_present(const char *value)
{
    return !cell_is_absent(value);
}

static bool gives(const sheet_t *sheet, column_role_t role)
{
    const binding_t *binding = &sheet->bindings[role];
    return binding->constant != NULL ||
           (binding->column != NO_COLUMN && sheet_column_has(sheet, binding->column, is_present));
}

static bool is_ruled_on(const sheet_t *sheet, column_role_t role)
{
    return sheet->bindings[role].rank == RANK_CHOSEN;
}

static bool looks(const sheet_t *sheet, size_t column, value_test_t test)
{
    return sheet_is_unread(sheet, column) && sheet_column_fits(sheet, column, test) &&
           sheet_column_has(sheet, column, test);
}

static const char *sample(sheet_t *sheet, size_t column, value_test_t test)
{
    size_t i = 0;
    while (i + 1 < sheet->row_count && !test(grid_cell(&sheet->rows[i], column))) {
        i++;
    }
    return report_excerpt(sheet->report, grid_cell(&sheet->rows[i], column));
}

static void ask_if(sheet_t *sheet, size_t column, value_test_t test, column_role_t role,
                   const char *lack)
{
    report_ask(sheet->report,
               "%s, but column %s has \"%s\". Is it the %s? (The last choice is no.)", lack,
               sheet->columns[column].header, sample(sheet, column, test), roles[role].name);
    sheet_offer_column(sheet, role, column);
    sheet_offer_column(sheet, role, NO_COLUMN);
}

static bool has_times(const char *value)
{
    return (cell_has_clock(value) || cell_has_am_pm(value)) && !fits_date(value) &&
           strlen(value) > 3;
}

static bool is_bare_range(const char *value)
{
    int first = 0;
    int last = 0;
    return cell_bare_range(value, &first, &last) == 0;
}

static bool gives_times(const sheet_t *sheet)
{
    return sheet->days_hold_times || gives(sheet, AS_START) || gives(sheet, AS_TIME) ||
           gives(sheet, AS_PERIODS) || gives(sheet, AS_MEETINGS);
}

/* `9.30` and `1300` could be many things, but beside days they are times. */
static bool is_loose_time(const char *value)
{
    int minutes = 0;
    return fits_time(value) && cell_time(value, &minutes) == 0 && minutes >= 7 * 60;
}

static void doubt_loose_times(sheet_t *sheet, const char *lack)
{
    for (size_t column = 1; column < sheet->column_count; column++) {
        if (looks(sheet, column - 1, is_loose_time) && looks(sheet, column, is_loose_time)) {
            ask_if(sheet, column - 1, is_loose_time, AS_START, lack);
            ask_if(sheet, column, is_loose_time, AS_END, lack);
            return;
        }
    }
}

static void doubt_end(sheet_t *sheet)
{
    size_t start = sheet->bindings[AS_START].column;
    if (start != NO_COLUMN && start + 1 < sheet->column_count &&
        sheet->bindings[AS_END].rank == RANK_NONE && !sheet_has(sheet, AS_DURATION) &&
        !sheet_column_has(sheet, start, fits_time_range) &&
        looks(sheet, start + 1, is_loose_time)) {
        ask_if(sheet, start + 1, is_loose_time, AS_END, "No class would have an end");
    }
}

static void doubt_times(sheet_t *sheet)
{
    static const char lack[] = "No section would have a time";
    if (is_ruled_on(sheet, AS_START) || is_ruled_on(sheet, AS_TIME) ||
        is_ruled_on(sheet, AS_MEETINGS)) {
        return;
    }
    for (size_t column = 0; column < sheet->column_count; column++) {
        if (!sheet_is_unread(sheet, column) ||
            header_is_of_other_event(sheet->columns[column].header)) {
            continue;
        }
        if (looks(sheet, column, has_times) || looks(sheet, column, fits_packed_meeting)) {
            column_role_t role = looks(sheet, column, fits_time_range) ? AS_TIME
                                 : looks(sheet, column, fits_time)     ? AS_START
                                                                       : AS_MEETINGS;
            ask_if(sheet, column, is_present, role, lack);
            return;
        }
        if (gives(sheet, AS_DAYS) && looks(sheet, column, is_bare_range)) {
            ask_if(sheet, column, is_bare_range, AS_TIME, lack);
            return;
        }
    }
    if (gives(sheet, AS_DAYS) || sheet_has_weekdays(sheet)) {
        doubt_loose_times(sheet, lack);
    }
}

static void doubt_days(sheet_t *sheet)
{
    if (is_ruled_on(sheet, AS_DAYS) || gives(sheet, AS_DAYS) || sheet_has_weekdays(sheet) ||
        sheet_has(sheet, AS_MEETINGS) || sheet_has(sheet, AS_DATE) || !sheet_is_foreign(sheet)) {
        return;
    }
    report_ask(sheet->report,
               "Classes have times but no days, so none would conflict. On which days do they "
               "meet? (The last choice leaves that open.)");
    for (size_t column = 0; column < sheet->column_count; column++) {
        if (looks(sheet, column, fits_days)) {
            sheet_offer_column(sheet, AS_DAYS, column);
        }
    }
    report_offer(sheet->report, "set", "days=MTWRF", NULL);
    report_offer(sheet->report, "set", "days=", "DAYS");
    sheet_offer_column(sheet, AS_DAYS, NO_COLUMN);
}

/* `1-8`, `2-16 even`, `odd`: from the start of a term, and longer than a range of credits. */
static bool is_run_of_weeks(const char *value)
{
    uint64_t weeks = 0;
    return cell_number_list(value, &weeks) == 0 && __builtin_popcountll(weeks) >= 3 &&
           weeks >> 5 != 0 && (weeks & 3) != 0;
}

static bool is_several_weeks(const char *value)
{
    uint64_t weeks = 0;
    return cell_number_list(value, &weeks) == 0 && (weeks & (weeks - 1)) != 0;
}

/* Whether this column and the next hold the ends of runs that begin with a term and within it. */
static bool begins_runs(const sheet_t *sheet, size_t column)
{
    uint32_t firsts = 0;
    uint32_t highest = 0;
    if (column + 1 == sheet->column_count || !sheet_is_unread(sheet, column + 1) ||
        sheet_header_holds(sheet, column, "min|enr|period|stund")) {
        return false;
    }
    for (size_t i = 0; i < sheet->row_count; i++) {
        const char *text = grid_cell(&sheet->rows[i], column);
        uint32_t first = 0;
        uint32_t last = 0;
        if (text[0] != '\0' && (cell_count(text, &first) != 0 ||
                                cell_count(grid_cell(&sheet->rows[i], column + 1), &last) != 0 ||
                                first == 0 || first > last || last > 20)) {
            return false;
        }
        firsts |= 1U << first;
        highest = last > highest ? last : highest;
    }
    return (firsts & 1U << 1) != 0 && firsts >> 5 != 0 && highest >= 10;
}

static bool is_called_weeks(const sheet_t *sheet, size_t column)
{
    return sheet_header_holds(sheet, column,
                              "week|wk|woche|seman|semain|settiman|vecka|tydz|недел|周|週") &&
           !sheet_header_holds(sheet, column,
                               "day|tag|dia|día|hour|hrs|stund|hora|heure|per|numberof|"
                               "total|count|length|时|時|周数|周几");
}

static void doubt_weeks(sheet_t *sheet)
{
    static const char lack[] = "Every class would meet every week";
    size_t ends[2] = {NO_COLUMN, NO_COLUMN};
    bool has_first = sheet_has(sheet, AS_FIRST_WEEK) || is_ruled_on(sheet, AS_FIRST_WEEK);
    bool has_last = sheet_has(sheet, AS_LAST_WEEK) || is_ruled_on(sheet, AS_LAST_WEEK);
    if (sheet_has(sheet, AS_WEEKS) || is_ruled_on(sheet, AS_WEEKS) || (has_first && has_last)) {
        return;
    }
    for (size_t column = 0; column < sheet->column_count; column++) {
        if (!looks(sheet, column, fits_number_list) ||
            sheet->ranks[column][AS_CREDITS] != RANK_NONE) {
            continue;
        }
        if (sheet_column_has(sheet, column, is_run_of_weeks) &&
            (is_called_weeks(sheet, column) || looks(sheet, column, is_several_weeks)) &&
            !has_first && !has_last) {
            ask_if(sheet, column, is_run_of_weeks, AS_WEEKS, lack);
            return;
        }
        bool completes = (column > 0 && column - 1 == sheet->bindings[AS_FIRST_WEEK].column) ||
                         column + 1 == sheet->bindings[AS_LAST_WEEK].column;
        if (is_called_weeks(sheet, column) || (completes && ends[1] == NO_COLUMN)) {
            ends[0] = ends[1];
            ends[1] = column;
        } else if (ends[0] == NO_COLUMN && begins_runs(sheet, column)) {
            ends[0] = column;
            ends[1] = ++column;
        }
    }
    /* One such column alone is more likely a number of weeks. */
    if (!has_first && !has_last && ends[0] != NO_COLUMN) {
        ask_if(sheet, ends[0], fits_number_list, AS_FIRST_WEEK, lack);
        ask_if(sheet, ends[1], fits_number_list, AS_LAST_WEEK, lack);
    } else if (has_first != has_last && ends[1] != NO_COLUMN &&
               (sheet_has(sheet, AS_FIRST_WEEK) || sheet_has(sheet, AS_LAST_WEEK))) {
        ask_if(sheet, ends[1], fits_number_list, has_first ? AS_LAST_WEEK : AS_FIRST_WEEK,
               "The weeks would have only one end");
    }
}

static bool is_exam(const char *value)
{
    return cell_kind(value) == KIND_EXAM;
}

/* Whether some section has an exam's row beside one of another kind. */
static bool tells_meetings_apart(sheet_t *sheet, size_t column)
{
    index_t classes = {0};
    bool found = false;
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < sheet->row_count && !found; i++) {
            grid_row_t *row = &sheet->rows[i];
            if (is_exam(grid_cell(row, column)) != (pass == 1)) {
                continue;
            }
            const char *section = sheet_section(sheet, row);
            const char *key = scratch_join(sheet->scratch, sheet_course(sheet, row), "\n", section);
            bool known = index_find(&classes, key) != NULL;
            found = pass == 1 && (known || section[0] == '\0');
            sheet->scratch->exhausted |= pass == 0 && !known && index_add(&classes, key, row) != 0;
        }
    }
    index_clear(&classes);
    return found;
}

static void doubt_exams(sheet_t *sheet)
{
    for (size_t column = 0; !is_ruled_on(sheet, AS_KIND) && column < sheet->column_count;
         column++) {
        if (!sheet_is_unread(sheet, column) || !sheet_column_has(sheet, column, is_exam)) {
            continue;
        }
        bool is_called_so =
            sheet_header_holds(sheet, column, "typ|kind|activit|categor|tipo|类型") &&
            !sheet_header_holds(sheet, column, "exam|final|assess|grad");
        bool apart = tells_meetings_apart(sheet, column);
        if (is_called_so && apart) {
            sheet->bindings[AS_KIND] = (binding_t){.column = column, .rank = RANK_WEAK};
            sheet->columns[column].field = roles[AS_KIND].name;
            sheet->columns[column].note = "tells exams from classes";
            return;
        }
        if (is_called_so || apart) {
            ask_if(sheet, column, is_exam, AS_KIND, "Every row would be a weekly class");
            return;
        }
    }
}

/* A course's capacity is only the default for its sections. */
static void doubt_capacity(sheet_t *sheet)
{
    const binding_t *binding = &sheet->bindings[AS_CAPACITY];
    size_t rivals = 0;
    if (binding->column == NO_COLUMN || binding->rank == RANK_CHOSEN || binding->in_doubt ||
        !sheet_is_foreign(sheet) || sheet_header_holds(sheet, binding->column, "section|教学班")) {
        return;
    }
    bool is_default = sheet_header_holds(sheet, binding->column, "course|crse|课程");
    for (size_t column = 0; column < sheet->column_count; column++) {
        if (sheet->ranks[column][AS_CAPACITY] == RANK_NONE ||
            !looks(sheet, column, fits_capacity) ||
            sheet_header_holds(sheet, column,
                               "room|loc|facil|raum|xl|cross|avail|remain|left|open|"
                               "taken|filled|reserv|min|已选") ||
            !(is_default || sheet_header_holds(sheet, column, "sect|class|group|grup|班")) ||
            !sheet_header_holds(sheet, column,
                                "max|cap|limit|quota|kapaz|plätze|cupo|plaza|vaga|容量|上限") ||
            sheet_columns_agree(sheet, binding->column, column)) {
            continue;
        }
        if (rivals++ == 0) {
            report_ask(sheet->report, "Which column is the capacity of each section?");
        }
        sheet_offer_column(sheet, AS_CAPACITY, column);
    }
    if (rivals > 0) {
        sheet_offer_column(sheet, AS_CAPACITY, binding->column);
    }
}

/* `A00`, `001`, `B`, `2`, `LEC01`. */
static bool is_like_label(const char *value)
{
    size_t length = strlen(value);
    return length == 1 ||
           (length <= 3 &&
            (value[0] == '0' || (isalpha((unsigned char)value[0]) && value[1] == '0'))) ||
           (length == 2 && isdigit((unsigned char)value[0])) || cell_kind(value) >= KIND_LECTURE;
}

static void doubt_course(sheet_t *sheet)
{
    const binding_t *binding = &sheet->bindings[AS_COURSE];
    bool has_rival = false;
    if (binding->column == NO_COLUMN || binding->rank == RANK_CHOSEN || !sheet_is_foreign(sheet) ||
        !sheet_column_has(sheet, binding->column, is_present) ||
        !sheet_column_fits(sheet, binding->column, is_like_label)) {
        return;
    }
    for (size_t column = 0; column < sheet->column_count; column++) {
        has_rival |= looks(sheet, column, fits_course_code);
    }
    if (!has_rival && binding->rank != RANK_WEAK) {
        return;
    }
    report_ask(
        sheet->report,
        "Column %s has \"%s\", which looks like a section's label. Which column is the course?",
        sheet->columns[binding->column].header, sample(sheet, binding->column, is_present));
    for (size_t column = 0; column < sheet->column_count; column++) {
        if (looks(sheet, column, fits_course_code)) {
            sheet_offer_column(sheet, AS_COURSE, column);
        }
    }
    sheet_offer_column(sheet, AS_COURSE, binding->column);
}

void sheet_raise_doubts(sheet_t *sheet)
{
    doubt_course(sheet);
    if (sheet->table != TABLE_SECTIONS) {
        return;
    }
    doubt_capacity(sheet);
    /* A file with no course only updates sections, which have their timetable already. */
    bool is_whole =
        sheet_has(sheet, AS_COURSE) || sheet_has(sheet, AS_NUMBER) || sheet->course_in_section;
    if (gives_times(sheet)) {
        if (is_whole && !sheet->asked_of_times) {
            doubt_days(sheet);
            doubt_end(sheet);
        }
        doubt_weeks(sheet);
        doubt_exams(sheet);
    } else if (is_whole && !sheet->asked_of_times) {
        doubt_times(sheet);
    }
}
