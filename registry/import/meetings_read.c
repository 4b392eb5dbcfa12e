#include "registry/import/meetings_read.h"

#include <string.h>

#include "registry/import/cells/packed_meeting.h"
#include "registry/import/columns/fits.h"
#include "registry/import/fields.h"
#include "registry/import/weeks_read.h"
#include "registry/model/calendar.h"

enum {
    MAX_MEETINGS = 400
};

/* Which of the row's meetings is being read. */
typedef struct {
    const sheet_t *sheet;
    const grid_row_t *row;
    const char *separators;
    size_t line, line_count;
    uint64_t periods;        /* of this meeting, in place of its times */
    column_role_t packed_in; /* the role whose cell holds whole meetings */
    bool is_exam;
    bool failed;
} meeting_cursor_t;

static size_t count_lines(const char *text, const char *separators)
{
    size_t count = 1;
    for (; (text = strpbrk(text, separators)) != NULL; text++) {
        count++;
    }
    return count;
}

static void fail(meeting_cursor_t *at, column_role_t role, const char *value, const char *message)
{
    sheet_error(at->sheet, at->row, role, value, message);
    at->failed = true;
}

/* This meeting's line of the role's cell. A cell of one line serves every meeting. */
static const char *line_of(meeting_cursor_t *at, column_role_t role)
{
    const char *text = sheet_lines(at->sheet, at->row, role);
    if (!sheet_has(at->sheet, role)) {
        return "";
    }
    if (at->line_count == 1 || count_lines(text, at->separators) != at->line_count) {
        text = sheet_text(at->sheet, at->row, role);
        if (at->line_count > 1 && strchr(text, '\n') != NULL && role != AS_ROOM &&
            role != AS_BUILDING) {
            fail(at, role, text, "does not have a line for each of the row's meetings");
            return "";
        }
        return text;
    }
    for (size_t i = 0; i < at->line; i++) {
        text += strcspn(text, at->separators) + 1;
    }
    return scratch_trim(at->sheet->scratch, text, strcspn(text, at->separators));
}

/* The same, or NULL where the cell says that there is no value. */
static const char *value_of(meeting_cursor_t *at, column_role_t role)
{
    if (!sheet_has(at->sheet, role)) {
        return NULL;
    }
    const char *text = line_of(at, role);
    bool zero = role_is(role, ROLE_ZERO_IS_BLANK) && chars_in_list(text, "0|0.0");
    return text[0] == '\0' || zero || cell_is_absent(text) ? NULL : text;
}

static unsigned days_of_pair(const sheet_t *sheet, unsigned pair)
{
    return sheet->dash_is_run ? pair | (pair & -pair) << 1 : pair;
}

static void read_days(meeting_cursor_t *at, meeting_t *meeting)
{
    unsigned days = 0;
    const char *text = value_of(at, AS_DAYS);
    if (text != NULL && cell_day_pair(text, &days) == 0) {
        days = days_of_pair(at->sheet, days);
    } else if (text != NULL && cell_days(text, &days) != 0) {
        fail(at, AS_DAYS, text, "is not a clear list of weekdays, such as MWF or Tue/Thu");
    }
    for (int day = 0; day < 7 && !at->sheet->days_hold_times; day++) {
        column_role_t role = weekday_roles[day];
        text = value_of(at, role);
        if (text != NULL && !fits_day_flag(text)) {
            fail(at, role, text, "is not yes, no or the day's letter");
        } else if (text != NULL && !cell_is_no(text)) {
            days |= 1U << day;
        }
    }
    meeting->days = (int32_t)days;
}

static void read_periods(meeting_cursor_t *at)
{
    static const column_role_t ends[] = {AS_PERIODS, AS_LAST_PERIOD};
    for (size_t i = 0; i < sizeof(ends) / sizeof(ends[0]); i++) {
        column_role_t role = ends[i];
        uint64_t more = 0;
        const char *text = value_of(at, role);
        if (text != NULL && cell_number_list(text, &more) != 0) {
            fail(at, role, text, "is not a run of periods, such as 3-4");
        } else if (role == AS_LAST_PERIOD && at->periods != 0 && more > at->periods) {
            more |= (more - 1) & -(at->periods & -at->periods);
        }
        at->periods |= more;
    }
}

/* Gives the meeting the times of the first unbroken run of the periods that are left. */
static void take_periods(meeting_cursor_t *at, meeting_t *meeting)
{
    uint64_t rest = at->periods & (at->periods + (at->periods & -at->periods));
    uint64_t run = at->periods ^ rest;
    size_t last = 63 - (size_t)__builtin_clzll(run);
    at->periods = rest;
    if (last >= at->sheet->bell_count) {
        column_role_t role = sheet_has(at->sheet, AS_PERIODS) ? AS_PERIODS
                             : sheet_has(at->sheet, AS_TIME)  ? AS_TIME
                                                              : at->packed_in;
        fail(at, role, sheet_text(at->sheet, at->row, role),
             "has a period that --set bells does not list");
        return;
    }
    meeting->start = at->sheet->bells[__builtin_ctzll(run)].start;
    meeting->end = at->sheet->bells[last].end;
}

/* Keeps whichever reading of `9-11` the file has. */
static void settle_bare(meeting_cursor_t *at, packed_meeting_t *packed)
{
    if (packed->is_bare && (at->sheet->bare_is_hours || packed->periods == 0)) {
        packed->periods = 0;
    } else if (packed->is_bare) {
        packed->meeting.start = packed->meeting.end = UNSET;
    }
    at->periods = packed->periods;
}

static void read_times(meeting_cursor_t *at, meeting_t *meeting)
{
    int minutes = 0;
    const char *text = value_of(at, AS_TIME);
    packed_meeting_t bare;
    if (text != NULL && packed_meeting_bare(text, &bare) == 0) {
        settle_bare(at, &bare);
        meeting->start = bare.meeting.start;
        meeting->end = bare.meeting.end;
    } else if (text != NULL && cell_time_range(text, &meeting->start, &meeting->end) != 0) {
        fail(at, AS_TIME, text, "is not a range of times, such as 09:00-09:50");
    }
    text = value_of(at, AS_START);
    if (text != NULL && cell_time(text, &meeting->start) != 0 &&
        (value_of(at, AS_END) != NULL ||
         cell_time_range(text, &meeting->start, &meeting->end) != 0)) {
        fail(at, AS_START, text, "is not a time, such as 16:00 or 4:00PM");
    }
    text = value_of(at, AS_END);
    if (text != NULL && cell_time(text, &meeting->end) != 0) {
        fail(at, AS_END, text, "is not a time, such as 16:00 or 4:00PM");
    }
    text = value_of(at, AS_DURATION);
    if (text != NULL && cell_duration(text, &minutes) != 0) {
        fail(at, AS_DURATION, text, "is not a length of time, such as 1:30 or 90");
    } else if (text != NULL && meeting->start != UNSET) {
        meeting->end = (meeting->start + minutes) % (24 * 60);
    }
    read_periods(at);
    /* Some systems leave an end in rows that have no meeting. */
    if (meeting->days == 0 && meeting->start == UNSET && sheet_has(at->sheet, AS_START) &&
        (sheet_has(at->sheet, AS_DAYS) || sheet_has_weekdays(at->sheet))) {
        meeting->end = UNSET;
    }
}

static void adjust_times(meeting_cursor_t *at, meeting_t *meeting)
{
    column_role_t role = sheet_has(at->sheet, AS_END)        ? AS_END
                         : sheet_has(at->sheet, AS_TIME)     ? AS_TIME
                         : sheet_has(at->sheet, AS_DURATION) ? AS_DURATION
                                                             : at->packed_in;
    /* Midnight to midnight is how many systems write "no time". */
    if (meeting->start == 0 && meeting->end == 0) {
        meeting->start = meeting->end = UNSET;
    }
    if (meeting->end == 0) {
        meeting->end = 24 * 60;
    }
    column_role_t first = role == AS_END || role == AS_DURATION ? AS_START : role;
    if (at->sheet->twelve_hour && meeting->start >= 60 && meeting->start < 7 * 60 &&
        !cell_has_am_pm(line_of(at, first))) {
        meeting->start += 12 * 60;
    }
    if (at->sheet->twelve_hour && meeting->end != UNSET && meeting->end < meeting->start &&
        meeting->end < 12 * 60) {
        meeting->end += 12 * 60;
    }
    if (!at->failed && meeting->end != UNSET && meeting->end <= meeting->start) {
        fail(at, role, line_of(at, role), "does not end after it starts");
    }
}

/* A range with no years ends in the year that it begins, or else in the next. */
static int read_date_range(const sheet_t *sheet, const char *text, meeting_t *meeting)
{
    char range[CELL_SHORT];
    for (int last_year = sheet->year; last_year <= sheet->year + 1; last_year++) {
        bool yearless = cell_add_years(text, sheet->year, last_year, range) == 0;
        if (cell_date_range(yearless ? range : text, sheet->date_order, &meeting->start_date,
                            &meeting->end_date) == 0 &&
            meeting->start_date <= meeting->end_date) {
            return 0;
        }
    }
    return -1;
}

static void read_dates(meeting_cursor_t *at, meeting_t *meeting)
{
    date_order_t order = at->sheet->date_order;
    const char *text = value_of(at, AS_DATES);
    if (text != NULL && read_date_range(at->sheet, text, meeting) != 0) {
        fail(at, AS_DATES, text, "is not a range of dates, such as 2027-01-11 to 2027-04-28");
    }
    static const column_role_t ends[] = {AS_START_DATE, AS_END_DATE};
    for (size_t i = 0; i < sizeof(ends) / sizeof(ends[0]); i++) {
        column_role_t role = ends[i];
        int32_t *date = role == AS_START_DATE ? &meeting->start_date : &meeting->end_date;
        text = value_of(at, role);
        if (text != NULL && cell_date(text, order, date) != 0) {
            fail(at, role, text, "is not a date in the file's order, or as in 2027-01-11");
        }
    }
    if (!at->failed && text != NULL && meeting->end_date < meeting->start_date) {
        fail(at, AS_END_DATE, text, "is before the start date");
    }
}

/* A timetable with a row for each day on which the class meets. */
static void read_date(meeting_cursor_t *at, meeting_t *meeting)
{
    const char *text = value_of(at, AS_DATE);
    int32_t day = 0;
    if (text == NULL) {
        return;
    }
    if (cell_date(text, at->sheet->date_order, &day) != 0) {
        fail(at, AS_DATE, text, "is not a date in the file's order, or as in 2027-01-11");
        return;
    }
    int32_t weekday = 1 << calendar_weekday(day);
    if (meeting->days != 0 && meeting->days != weekday) {
        fail(at, AS_DATE, text, "is the date of one meeting, but the row has other days");
    }
    meeting->days = weekday;
    meeting->start_date = meeting->end_date = day;
}

/* A meeting's own `odd` or `even` narrows the row's weeks, and its own list stands. */
static void read_weeks(meeting_cursor_t *at, meeting_t *meeting)
{
    if (meeting->weeks != 0 && meeting->weeks != WEEKS_ODD && meeting->weeks != WEEKS_EVEN) {
        return;
    }
    week_cells_t cells = {value_of(at, AS_WEEKS), value_of(at, AS_FIRST_WEEK),
                          value_of(at, AS_LAST_WEEK), value_of(at, AS_WEEK_STEP)};
    uint64_t weeks = 0;
    if (cells.list != NULL || cells.first != NULL || cells.last != NULL || cells.step != NULL) {
        at->failed |= weeks_read(at->sheet, at->row, &cells, &weeks) != 0;
    }
    if (meeting->weeks == 0 || (meeting->weeks & weeks) != 0) {
        meeting->weeks = meeting->weeks != 0 ? meeting->weeks & weeks : weeks;
    }
}

/* Confines an exam to its one day. Returns false if it has no date, or only those of the term. */
static bool date_exam(meeting_t *meeting)
{
    bool in_one_week = meeting->weeks != 0 && (meeting->weeks & (meeting->weeks - 1)) == 0;
    if (meeting->start_date != 0 && meeting->end_date == 0) {
        meeting->end_date = meeting->start_date;
    }
    bool is_dated = meeting->start_date != 0 && meeting->end_date - meeting->start_date < 7;
    if (is_dated && meeting->start_date == meeting->end_date) {
        meeting->days = 1 << calendar_weekday(meeting->start_date);
        meeting->weeks = 0;
    }
    return is_dated || in_one_week;
}

static void read_place(meeting_cursor_t *at, meeting_t *meeting)
{
    const char *room = line_of(at, AS_ROOM);
    const char *building = value_of(at, AS_BUILDING);
    if (building != NULL && strstr(room, building) == NULL) {
        room = scratch_join(at->sheet->scratch, building, " ", cell_is_absent(room) ? "" : room);
    }
    if (room[0] != '\0' || meeting->room == NULL) {
        meeting->room = room;
    }
}

static void read_declared(meeting_cursor_t *at, meeting_t *meeting)
{
    const sheet_t *sheet = at->sheet;
    for (size_t i = 0; i < sheet->standard.count; i++) {
        column_role_t role = sheet->standard_roles[i];
        if (sheet->standard.items[i].rows != NULL && role_is(role, ROLE_DECLARED)) {
            const char *text = line_of(at, role);
            at->failed |= field_read_cell(sheet, at->row, i, text, meeting) != 0;
        }
    }
}

static void append(meeting_cursor_t *at, const meeting_t *meeting, section_record_t *record)
{
    if (record->meeting_count >= MAX_MEETINGS) {
        fail(at, AS_SECTION, record->label, "has more than the limit of 400 meetings");
        return;
    }
    meeting_t *meetings =
        scratch_grow(at->sheet->scratch, record->meetings, record->meeting_count, sizeof(*meeting));
    if (meetings != NULL) {
        record->meetings = meetings;
        meetings[record->meeting_count++] = *meeting;
    }
}

/* What a meeting says of itself stands, since the columns beside it speak for the whole section. */
static void add_meeting(meeting_cursor_t *at, meeting_t meeting, section_record_t *record)
{
    if (meeting.days == 0) {
        read_days(at, &meeting);
    }
    if (meeting.start == UNSET && at->periods == 0) {
        read_times(at, &meeting);
    }
    adjust_times(at, &meeting);
    if (meeting.start_date == 0) {
        read_dates(at, &meeting);
        read_date(at, &meeting);
    }
    read_weeks(at, &meeting);
    const char *kind = value_of(at, AS_KIND);
    if ((at->is_exam || (kind != NULL && cell_kind(kind) == KIND_EXAM)) && !date_exam(&meeting)) {
        record->lost_exam = true;
        at->periods = 0;
        return;
    }
    read_place(at, &meeting);
    read_declared(at, &meeting);
    do {
        if (at->periods != 0 && !at->failed) {
            take_periods(at, &meeting);
        }
        append(at, &meeting, record);
    } while (at->periods != 0 && !at->failed);
}

/* Returns how many meetings this line of the cell holds. */
static size_t read_packed(meeting_cursor_t *at, unsigned days, section_record_t *record)
{
    const char *whole = value_of(at, at->packed_in);
    packed_meeting_t packed;
    size_t count = 0;
    int found = 0;
    for (const char *text = whole; text != NULL && !at->failed; count++) {
        found = packed_meeting_on(&text, days, at->sheet->date_order, &packed);
        if (found <= 0 || (packed.dates[0] != '\0' && packed.meeting.start_date == 0)) {
            break;
        }
        if (packed.day_pair) {
            packed.meeting.days = (int32_t)days_of_pair(at->sheet, (unsigned)packed.meeting.days);
        }
        settle_bare(at, &packed);
        at->is_exam = packed.is_exam;
        packed.meeting.room = scratch_copy(at->sheet->scratch, packed.room, strlen(packed.room));
        add_meeting(at, packed.meeting, record);
    }
    if (found != 0 && !at->failed) {
        fail(at, at->packed_in, whole,
             days != 0 ? "is not times or periods, such as 9:00-9:50 or 3-4"
                       : "is not days and times, such as MWF 9:00-9:50");
    }
    return count;
}

/* The same for all of the role's cell, whose column may give the `days`. */
static size_t read_cell(meeting_cursor_t *at, column_role_t role, unsigned days,
                        section_record_t *record)
{
    const char *text = sheet_lines(at->sheet, at->row, role);
    size_t count = 0;
    if (text[0] == '\0' || (days != 0 && cell_is_no(text))) {
        return 0;
    }
    at->packed_in = role;
    at->line_count = count_lines(text, at->separators);
    if (at->line_count > MAX_MEETINGS) {
        fail(at, role, text, "has more than the limit of 400 meetings");
    }
    for (at->line = 0; at->line < at->line_count && !at->failed; at->line++) {
        count += read_packed(at, days, record);
    }
    return count;
}

int section_read_meetings(const sheet_t *sheet, const grid_row_t *row, section_record_t *record)
{
    static const column_role_t leading[] = {AS_START, AS_TIME, AS_PERIODS, AS_DAYS};
    meeting_cursor_t at = {.sheet = sheet, .row = row, .separators = "\n;"};
    size_t whole = read_cell(&at, AS_MEETINGS, 0, record);
    for (int day = 0; day < 7 && sheet->days_hold_times; day++) {
        whole += read_cell(&at, weekday_roles[day], 1U << day, record);
    }
    if (whole > 0 || at.failed) {
        return at.failed ? -1 : 0;
    }
    at = (meeting_cursor_t){
        .sheet = sheet, .row = row, .separators = "\n", .line_count = 1, .packed_in = AS_MEETINGS};
    for (size_t i = 0; i < sizeof(leading) / sizeof(leading[0]); i++) {
        const char *text = sheet_lines(sheet, row, leading[i]);
        /* `M;W` alone is two days of one meeting, but two times are always two meetings. */
        if (leading[i] != AS_DAYS && strpbrk(text, ";|") != NULL) {
            at.separators = "\n;|";
        }
        size_t count = count_lines(text, at.separators);
        at.line_count = count > at.line_count ? count : at.line_count;
    }
    for (; at.line < at.line_count && !at.failed; at.line++) {
        add_meeting(&at, (meeting_t){.start = UNSET, .end = UNSET}, record);
    }
    return at.failed ? -1 : 0;
}
