#include "registry/export/icalendar.h"

#include <stdlib.h>
#include <string.h>

#include "registry/export/clock_changes.h"
#include "registry/model/calendar.h"
#include "registry/model/text.h"
#include "registry/rules/meetings.h"

#define LINE_OCTETS 75
#define DEFAULT_DAYS (16 * 7)
#define LONGEST_DAYS (2 * 366)
#define MS_PER_MINUTE INT64_C(60000)
#define YEAR_AND_MORE 380

static const char *const day_codes[] = {"MO", "TU", "WE", "TH", "FR", "SA", "SU"};

typedef struct {
    const term_t *term;
    const char *zone;
    int64_t now;
    mmpool_buf_t *out;
    mmpool_buf_t line;
} ical_t;

/* The first and last date on which a meeting takes place; both 0 if it never does. */
typedef struct {
    int32_t first, last, week_one;
} series_t;

/* Sends the line out, folded between characters, and starts the next. */
static void end_line(ical_t *writer)
{
    const char *at = mmpool_buf_string(&writer->line);
    for (size_t used = 0; at && *at;) {
        size_t length = text_sequence_length(at);
        length = length ? length : 1;
        if (used + length > LINE_OCTETS) {
            mmpool_buf_puts(writer->out, "\r\n ");
            used = 1;
        }
        mmpool_buf_append(writer->out, at, length);
        used += length;
        at += length;
    }
    mmpool_buf_puts(writer->out, "\r\n");
    writer->line.length = 0;
}

static void put_line(ical_t *writer, const char *text)
{
    mmpool_buf_puts(&writer->line, text);
    end_line(writer);
}

static void put_text(ical_t *writer, const char *label, const char *text)
{
    mmpool_buf_puts(&writer->line, label);
    for (; *text; text++) {
        if (*text == '\n') {
            mmpool_buf_puts(&writer->line, "\\n");
        } else if (strchr("\\;,", *text)) {
            mmpool_buf_printf(&writer->line, "\\%c", *text);
        } else if ((unsigned char)*text >= ' ' && *text != 0x7F) {
            mmpool_buf_putc(&writer->line, *text);
        }
    }
}

/* Appends what a clock in UTC shows at `instant`, as 20270111T090000. */
static void put_clock(ical_t *writer, int64_t instant)
{
    char text[CALENDAR_TEXT_SIZE];
    for (const char *at = calendar_format_instant(instant / 1000 * 1000, text); *at != 'Z'; at++) {
        if (*at != '-' && *at != ':') {
            mmpool_buf_putc(&writer->line, *at);
        }
    }
}

static void put_local(ical_t *writer, const char *name, int32_t date, int32_t minutes)
{
    mmpool_buf_printf(&writer->line, "%s;TZID=%s:", name, writer->zone);
    put_clock(writer, date * CALENDAR_MS_PER_DAY + minutes * MS_PER_MINUTE);
    end_line(writer);
}

static void put_offset(ical_t *writer, const char *name, int32_t seconds)
{
    mmpool_buf_printf(&writer->line, "%s:%c%02d%02d", name, seconds < 0 ? '-' : '+',
                      abs(seconds) / 3600, abs(seconds) / 60 % 60);
    end_line(writer);
}

static void put_observance(ical_t *writer, const clock_change_t *change, const yearly_t *rule)
{
    bool is_daylight = change->to > change->from;
    put_line(writer, is_daylight ? "BEGIN:DAYLIGHT" : "BEGIN:STANDARD");
    mmpool_buf_puts(&writer->line, "DTSTART:");
    put_clock(writer, change->instant + change->from * INT64_C(1000));
    end_line(writer);
    if (rule) {
        mmpool_buf_printf(&writer->line, "RRULE:FREQ=YEARLY;BYDAY=%d%s;BYMONTH=%d", rule->week,
                          day_codes[rule->weekday], rule->month);
        end_line(writer);
    }
    put_offset(writer, "TZOFFSETFROM", change->from);
    put_offset(writer, "TZOFFSETTO", change->to);
    put_line(writer, is_daylight ? "END:DAYLIGHT" : "END:STANDARD");
}

/* Outlook is reported to mishandle any form but one yearly rule for each kind of time, so a list of
 * dates is only for a zone that follows no such rule. It starts over a year early, so that the
 * first class has both kinds before it. */
static void put_zone(ical_t *writer, series_t span)
{
    clock_changes_t found;
    yearly_t rules[2];
    int32_t from = span.first > YEAR_AND_MORE ? span.first - YEAR_AND_MORE : 1;
    clock_changes_find(writer->zone, from, span.last + 1, &found);
    put_line(writer, "BEGIN:VTIMEZONE");
    mmpool_buf_printf(&writer->line, "TZID:%s", writer->zone);
    end_line(writer);
    if (clock_changes_are_yearly(&found, rules)) {
        size_t standard = found.items[0].to > found.items[0].from;
        put_observance(writer, &found.items[standard], &rules[standard]);
        put_observance(writer, &found.items[!standard], &rules[!standard]);
    } else {
        int32_t offset = calendar_offset(writer->zone, from * CALENDAR_MS_PER_DAY);
        put_observance(writer, &(clock_change_t){from * CALENDAR_MS_PER_DAY, offset, offset}, NULL);
        for (size_t i = 0; i < found.count; i++) {
            put_observance(writer, &found.items[i], NULL);
        }
    }
    put_line(writer, "END:VTIMEZONE");
}

static bool takes_place(const ical_t *writer, const meeting_t *meeting, int32_t week_one,
                        int32_t date)
{
    return meeting_falls_on(meeting, week_one, date) &&
           !date_is_holiday(writer->term->settings, date);
}

static series_t series_of(const ical_t *writer, const meeting_t *meeting)
{
    const settings_t *settings = writer->term->settings;
    int32_t today = (int32_t)(writer->now / CALENDAR_MS_PER_DAY);
    int32_t from = meeting->start_date ? meeting->start_date : settings->first_day;
    int32_t to = meeting->end_date ? meeting->end_date : settings->last_day;
    from = from ? from : today - calendar_weekday(today);
    bool has_last_week = meeting->weeks && meeting->weeks >> 62 == 0;
    to = to ? to : from + (has_last_week ? LONGEST_DAYS : DEFAULT_DAYS - 1);

    series_t series = {.week_one = meeting_week_one(meeting, settings->first_day)};
    series.week_one = series.week_one ? series.week_one : from - calendar_weekday(from);
    for (int32_t date = from; date <= to && date < from + LONGEST_DAYS; date++) {
        if (meeting_is_timed(meeting) && takes_place(writer, meeting, series.week_one, date)) {
            series.first = series.first ? series.first : date;
            series.last = date;
        }
    }
    return series;
}

static void put_recurrence(ical_t *writer, const meeting_t *meeting, series_t series)
{
    mmpool_buf_puts(&writer->line, "RRULE:FREQ=WEEKLY;UNTIL=");
    put_clock(writer, calendar_instant(writer->zone, series.last, meeting->start));
    const char *before = "Z;BYDAY=";
    for (int day = 0; day < 7; day++) {
        if (meeting->days & (1 << day)) {
            mmpool_buf_printf(&writer->line, "%s%s", before, day_codes[day]);
            before = ",";
        }
    }
    end_line(writer);
    for (int32_t date = series.first; date < series.last; date++) {
        if ((meeting->days & (1 << calendar_weekday(date))) &&
            !takes_place(writer, meeting, series.week_one, date)) {
            put_local(writer, "EXDATE", date, meeting->start);
        }
    }
}

static void put_meeting(ical_t *writer, const section_t *section, size_t index)
{
    const section_spec_t *spec = section->spec;
    const meeting_t *meeting = &spec->meetings[index];
    series_t series = series_of(writer, meeting);
    if (!series.first) {
        return;
    }
    put_line(writer, "BEGIN:VEVENT");
    mmpool_buf_printf(&writer->line, "UID:%s-%zu-%zu", writer->term->id, section->number, index);
    end_line(writer);
    mmpool_buf_puts(&writer->line, "DTSTAMP:");
    put_clock(writer, writer->now);
    put_line(writer, "Z");
    put_local(writer, "DTSTART", series.first, meeting->start);
    put_local(writer, "DTEND", series.first, meeting->end);
    put_recurrence(writer, meeting, series);
    put_text(writer, "SUMMARY:", spec->course);
    put_text(writer, spec->title[0] ? " " : "", spec->title);
    end_line(writer);
    if (meeting->room[0]) {
        put_text(writer, "LOCATION:", meeting->room);
        end_line(writer);
    }
    put_text(writer, "DESCRIPTION:Section ", section->id);
    put_text(writer, spec->instructor[0] ? "\\n" : "", spec->instructor);
    end_line(writer);
    put_line(writer, "END:VEVENT");
}

static series_t span_of(const ical_t *writer, const student_t *student)
{
    series_t span = {0};
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &student->enrollments, of_student) {
        const section_spec_t *spec = enrollment->section->spec;
        for (size_t i = 0; i < spec->meeting_count; i++) {
            series_t series = series_of(writer, &spec->meetings[i]);
            if (series.first && (!span.first || series.first < span.first)) {
                span.first = series.first;
            }
            span.last = series.last > span.last ? series.last : span.last;
        }
    }
    if (!span.first) {
        span.first = span.last = (int32_t)(writer->now / CALENDAR_MS_PER_DAY);
    }
    return span;
}

int icalendar_write(const term_t *term, const student_t *student, int64_t now, mmpool_buf_t *out)
{
    ical_t writer = {.term = term, .zone = term->settings->timezone, .now = now, .out = out};
    mmpool_buf_init(&writer.line, out->pool);
    put_line(&writer, "BEGIN:VCALENDAR");
    put_line(&writer, "VERSION:2.0");
    put_line(&writer, "PRODID:-//Millennium//Timetable//EN");
    put_text(&writer, "X-WR-CALNAME:", term->settings->name);
    end_line(&writer);
    put_zone(&writer, span_of(&writer, student));
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &student->enrollments, of_student) {
        for (size_t i = 0; i < enrollment->section->spec->meeting_count; i++) {
            put_meeting(&writer, enrollment->section, i);
        }
    }
    put_line(&writer, "END:VCALENDAR");
    return out->failed || writer.line.failed ? -1 : 0;
}
