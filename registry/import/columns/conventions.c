#include "registry/import/columns/conventions.h"

#include <string.h>

#include "registry/import/cells/packed_meeting.h"

typedef void (*line_visitor_t)(void *context, const char *line, const grid_row_t *row,
                               column_role_t role);

static void visit_lines(const sheet_t *sheet, column_role_t role, line_visitor_t visit,
                        void *context)
{
    char line[CELL_SHORT];
    const char *previous = "";
    for (size_t i = 0; sheet_has(sheet, role) && i < sheet->row_count; i++) {
        const char *text = sheet_lines(sheet, &sheet->rows[i], role);
        /* Most rows repeat the dates of the one above, and show nothing new. */
        if (strcmp(text, previous) == 0) {
            continue;
        }
        previous = text;
        for (; *text != '\0'; text += strspn(text, "\n;")) {
            size_t length = strcspn(text, "\n;");
            if (length < CELL_SHORT) {
                *(char *)mempcpy(line, text, length) = '\0';
                visit(context, line, &sheet->rows[i], role);
            }
            text += length;
        }
    }
}

/* A date that shows something, and where it is. */
typedef struct {
    char text[CELL_SHORT];
    size_t row;
    bool found;
} example_t;

typedef struct {
    example_t month_first, day_first, either, yearless;
} date_evidence_t;

static void note_example(example_t *example, const char *text, const grid_row_t *row)
{
    if (!example->found) {
        memcpy(example->text, text, strlen(text) + 1);
        example->row = row->number;
        example->found = true;
    }
}

static bool holds_dates(const char *text, date_order_t order, int32_t days[2])
{
    days[1] = 0;
    return cell_date(text, order, &days[0]) == 0 ||
           cell_date_range(text, order, &days[0], &days[1]) == 0;
}

static const char *release_time(const char *text)
{
    for (cell_reservation_t read; cell_reservation(text, &read) == 0; text = read.next) {
        if (read.until != NULL) {
            return read.until;
        }
    }
    return "";
}

static void weigh_date(void *context, const char *line, const grid_row_t *row, column_role_t role)
{
    date_evidence_t *evidence = context;
    packed_meeting_t packed;
    int32_t mdy[2];
    int32_t dmy[2];
    char range[CELL_SHORT];
    if (role == AS_DATES && cell_add_years(line, CELL_LEAP_YEAR, CELL_LEAP_YEAR, range) == 0) {
        note_example(&evidence->yearless, line, row);
        line = range;
    } else if (role == AS_MEETINGS) {
        line = packed_meeting_next(&line, DATE_ORDER_UNKNOWN, &packed) > 0 ? packed.dates : "";
    } else if (role == AS_RESERVED) {
        line = release_time(line);
    }
    if (holds_dates(line, DATE_ORDER_UNKNOWN, mdy)) {
        return;
    }
    bool month_first = holds_dates(line, DATE_ORDER_MDY, mdy);
    bool day_first = holds_dates(line, DATE_ORDER_DMY, dmy);
    if (month_first != day_first) {
        note_example(month_first ? &evidence->month_first : &evidence->day_first, line, row);
    } else if (month_first && (mdy[0] != dmy[0] || mdy[1] != dmy[1])) {
        note_example(&evidence->either, line, row);
    }
}

static void find_date_order(sheet_t *sheet, const date_evidence_t *seen)
{
    sheet->date_order = seen->day_first.found ? DATE_ORDER_DMY : DATE_ORDER_MDY;
    if (seen->month_first.found && seen->day_first.found) {
        report_ask(sheet->report,
                   "The date \"%s\" in row %zu has its month first, and \"%s\" in "
                   "row %zu its day. Which order is right?",
                   seen->month_first.text, seen->month_first.row, seen->day_first.text,
                   seen->day_first.row);
    } else if (seen->either.found && !seen->month_first.found && !seen->day_first.found) {
        const char *where = seen->either.row == 0
                                ? ""
                                : scratch_format(sheet->scratch, " in row %zu", seen->either.row);
        report_ask(sheet->report, "Does the date \"%s\"%s have its month or its day first?",
                   seen->either.text, where);
    } else {
        return;
    }
    report_offer(sheet->report, "set", "date_order=mdy", NULL);
    report_offer(sheet->report, "set", "date_order=dmy", NULL);
}

static void choose_date_order(sheet_t *sheet, const date_evidence_t *seen)
{
    static const char *const names[] = {
        [DATE_ORDER_MDY] = "mdy", [DATE_ORDER_DMY] = "dmy", [DATE_ORDER_YMD] = "ymd"};
    const char *given = sheet->bindings[AS_DATE_ORDER].constant;
    if (given == NULL) {
        find_date_order(sheet, seen);
        return;
    }
    for (date_order_t order = DATE_ORDER_MDY; order <= DATE_ORDER_YMD; order++) {
        sheet->date_order = strcasecmp(given, names[order]) == 0 ? order : sheet->date_order;
    }
    if (sheet->date_order == DATE_ORDER_UNKNOWN) {
        report_error(sheet->report, 0, "date_order", given, "is not mdy, dmy or ymd");
    }
}

static void find_year(sheet_t *sheet, const example_t *yearless)
{
    const char *given = sheet->bindings[AS_YEAR].constant;
    uint32_t year = 0;
    if (given != NULL && (cell_count(given, &year) != 0 || year < 1971 || year > 2198)) {
        report_error(sheet->report, 0, "year", given, "is not a year");
    } else if (given == NULL && yearless->found) {
        report_ask(sheet->report,
                   "In which year does \"%s\" begin? (The last choice leaves the "
                   "dates out.)",
                   yearless->text);
        report_offer(sheet->report, "set", "year=", "YEAR");
        report_offer(sheet->report, "map", "dates=", NULL);
    }
    sheet->year = (int)year;
}

typedef struct {
    example_t small_hours; /* `1:30`, with no AM or PM */
    bool afternoon;        /* on a 24-hour clock */
    bool foreign;          /* so a leading zero shows nothing */
    uint64_t periods;
    example_t bare; /* `9-11` */
    uint64_t bare_periods;
    bool bare_early; /* one begins before any class does, so they may be periods */
    bool bare_late;  /* one is `09-11`, or ends after the last period of any day */
} time_evidence_t;

static void weigh_bare(time_evidence_t *evidence, const packed_meeting_t *packed, const char *line,
                       const grid_row_t *row)
{
    note_example(&evidence->bare, line, row);
    evidence->bare_periods |= packed->periods;
    evidence->bare_early |= packed->meeting.start < 7 * 60 || packed->periods == 0;
    evidence->bare_late |= packed->meeting.end >= 15 * 60 || cell_holds_any(line, "08|09");
}

static void weigh_time(void *context, const char *line, const grid_row_t *row, column_role_t role)
{
    time_evidence_t *evidence = context;
    int start = UNSET;
    int end = UNSET;
    uint64_t periods = 0;
    packed_meeting_t packed;
    if (role == AS_PERIODS || role == AS_LAST_PERIOD) {
        evidence->periods |= cell_number_list(line, &periods) == 0 ? periods : 0;
    } else if (role == AS_MEETINGS || (role >= AS_MONDAY && role <= AS_SUNDAY)) {
        for (const char *rest = line;
             packed_meeting_on(&rest, role != AS_MEETINGS, DATE_ORDER_UNKNOWN, &packed) > 0;) {
            if (packed.is_bare) {
                weigh_bare(evidence, &packed, line, row);
                continue;
            }
            evidence->periods |= packed.periods;
            start = packed.meeting.start;
            end = packed.meeting.end;
        }
    } else if (cell_time(line, &start) != 0 && cell_time_range(line, &start, &end) != 0) {
        if (role == AS_TIME && packed_meeting_bare(line, &packed) == 0) {
            weigh_bare(evidence, &packed, line, row);
        }
        return;
    }
    /* One afternoon on a 24-hour clock settles it. */
    if (evidence->afternoon || cell_has_am_pm(line)) {
        return;
    }
    evidence->afternoon = start >= 13 * 60 || end >= 13 * 60;
    bool early = (start >= 60 && start < 7 * 60) || (end >= 60 && end < 7 * 60);
    if (early && (line[0] != '0' || evidence->foreign)) {
        note_example(&evidence->small_hours, line, row);
    }
}

static void read_bells(sheet_t *sheet, const char *text)
{
    for (; *text != '\0'; text += strspn(text, ",; ")) {
        size_t length = strcspn(text, ",;");
        const char *bell = scratch_trim(sheet->scratch, text, length);
        size_t at = sheet->bell_count;
        if (at == SHEET_MAX_BELLS ||
            cell_time_range(bell, &sheet->bells[at].start, &sheet->bells[at].end) != 0) {
            report_error(sheet->report, 0, "bells", bell,
                         "is not a period's times, as in 08:00-08:45");
            return;
        }
        sheet->bell_count++;
        text += length;
    }
}

static void find_periods(sheet_t *sheet, const time_evidence_t *seen)
{
    const char *bells = sheet->bindings[AS_BELLS].constant;
    bool plainly_hours = seen->bare_late && !seen->bare_early;
    sheet->bare_is_hours = bells != NULL ? plainly_hours && seen->periods != 0
                                         : plainly_hours || sheet_has(sheet, AS_CLOCK);
    bool in_doubt = seen->bare.found && !sheet->bare_is_hours;
    uint64_t periods = seen->periods | (in_doubt ? seen->bare_periods | 1 : 0);
    if (bells != NULL) {
        read_bells(sheet, bells);
    } else if (periods != 0) {
        const char *opening = in_doubt ? scratch_format(sheet->scratch,
                                                        "\"%s\" may be whole hours (the last "
                                                        "choice), or else classes",
                                                        seen->bare.text)
                                       : "Classes";
        report_ask(sheet->report,
                   "%s are given by period, up to period %d. When does each "
                   "period begin and end, from the first on?",
                   opening, 64 - __builtin_clzll(periods));
        report_offer(sheet->report, "set", "bells=", "08:00-08:45,08:55-09:40,...");
        if (in_doubt) {
            report_offer(sheet->report, "set", seen->bare_early ? "clock=12" : "clock=24", NULL);
        }
    }
}

static void find_clock(sheet_t *sheet)
{
    static const column_role_t timed[] = {AS_START,    AS_END,     AS_TIME,
                                          AS_MEETINGS, AS_PERIODS, AS_LAST_PERIOD};
    const char *clock = sheet->bindings[AS_CLOCK].constant;
    time_evidence_t seen = {.foreign = sheet_is_foreign(sheet)};
    for (size_t i = 0; i < sizeof(timed) / sizeof(timed[0]); i++) {
        visit_lines(sheet, timed[i], weigh_time, &seen);
    }
    for (int day = 0; sheet->days_hold_times && day < 7; day++) {
        visit_lines(sheet, weekday_roles[day], weigh_time, &seen);
    }
    sheet->twelve_hour = clock != NULL && strcmp(clock, "12") == 0;
    if (clock != NULL && !chars_in_list(clock, "12|24")) {
        report_error(sheet->report, 0, "clock", clock, "is not 12 or 24");
    } else if (clock == NULL && seen.small_hours.found && !seen.afternoon) {
        report_ask(sheet->report, "Is \"%s\" in the afternoon (a 12-hour clock) or at night?",
                   seen.small_hours.text);
        report_offer(sheet->report, "set", "clock=12", NULL);
        report_offer(sheet->report, "set", "clock=24", NULL);
    }
    find_periods(sheet, &seen);
}

/* Spares reading every whole meeting once more. */
static bool has_dash_before_letter(const char *line)
{
    char folded[CELL_SHORT];
    cell_fold_start(line, folded);
    for (const char *dash = folded; (dash = strchr(dash, '-')) != NULL;) {
        cell_skip(&dash, "- ");
        if (*dash < '0' || *dash > '9') {
            return true;
        }
    }
    return false;
}

static void weigh_days(void *context, const char *line, const grid_row_t *row, column_role_t role)
{
    unsigned days = 0;
    packed_meeting_t packed;
    if (!has_dash_before_letter(line)) {
        return;
    }
    bool pair = role == AS_DAYS && cell_day_pair(line, &days) == 0;
    for (const char *rest = line;
         role == AS_MEETINGS && packed_meeting_next(&rest, DATE_ORDER_UNKNOWN, &packed) > 0;) {
        pair |= packed.day_pair;
    }
    if (pair) {
        note_example(context, line, row);
    }
}

static void find_day_runs(sheet_t *sheet)
{
    const char *given = sheet->bindings[AS_DAY_DASH].constant;
    example_t pair = {0};
    visit_lines(sheet, AS_DAYS, weigh_days, &pair);
    visit_lines(sheet, AS_MEETINGS, weigh_days, &pair);
    sheet->dash_is_run = given != NULL && strcmp(given, "through") == 0;
    if (given != NULL && !chars_in_list(given, "and|through")) {
        report_error(sheet->report, 0, "day_dash", given, "is neither \"and\" nor \"through\"");
    } else if (given == NULL && pair.found) {
        report_ask(sheet->report, "Is \"%s\" in row %zu two days, or a run of three?", pair.text,
                   pair.row);
        report_offer(sheet->report, "set", "day_dash=and", NULL);
        report_offer(sheet->report, "set", "day_dash=through", NULL);
    }
}

void sheet_find_conventions(sheet_t *sheet)
{
    static const column_role_t dated[] = {AS_START_DATE, AS_END_DATE, AS_DATES,    AS_MEETINGS,
                                          AS_DATE,       AS_RESERVED, AS_OPENS_AT, AS_CLOSES_AT};
    date_evidence_t seen = {0};
    for (size_t i = 0; i < sizeof(dated) / sizeof(dated[0]); i++) {
        visit_lines(sheet, dated[i], weigh_date, &seen);
    }
    ROLE_FOREACH (role, ROLE_DATED) {
        visit_lines(sheet, role, weigh_date, &seen);
    }
    choose_date_order(sheet, &seen);
    find_year(sheet, &seen.yearless);
    find_clock(sheet);
    find_day_runs(sheet);
}
