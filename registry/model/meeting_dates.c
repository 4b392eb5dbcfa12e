#include "registry/model/meeting_dates.h"

#include "registry/model/calendar.h"

#define WEEK 7

bool meeting_is_timed(const meeting_t *meeting)
{
    return meeting->days && meeting->start != UNSET && meeting->end != UNSET;
}

static int32_t monday_of(int32_t date)
{
    return date - calendar_weekday(date);
}

int32_t meeting_week_one(const meeting_t *meeting, int32_t first_day)
{
    if (first_day || !meeting->start_date) {
        return first_day ? monday_of(first_day) : 0;
    }
    int32_t monday = monday_of(meeting->start_date);
    if (!meeting->weeks || !meeting->end_date || meeting->weeks >> (MEETING_WEEK_COUNT - 2)) {
        return monday;
    }
    /* Weeks 9 to 16 of a meeting whose dates span eight weeks count from the term's start. */
    int first_week = __builtin_ctzll(meeting->weeks);
    bool overruns = monday + first_week * WEEK > meeting->end_date;
    return overruns ? monday - first_week * WEEK : monday;
}

bool meeting_falls_on(const meeting_t *meeting, int32_t week_one, int32_t date)
{
    if (!(meeting->days & (1 << calendar_weekday(date))) || date < meeting->start_date ||
        (meeting->end_date && date > meeting->end_date)) {
        return false;
    }
    int32_t week = (date - week_one) / WEEK;
    return !meeting->weeks ||
           (date >= week_one && week < MEETING_WEEK_COUNT && (meeting->weeks >> week & 1));
}

bool date_is_holiday(const settings_t *settings, int32_t date)
{
    for (size_t i = 0; i < settings->holiday_count; i++) {
        const holiday_t *holiday = &settings->holidays[i];
        if (date == holiday->date || (date > holiday->date && date <= holiday->until)) {
            return true;
        }
    }
    return false;
}

static int32_t meeting_first_date(const meeting_t *meeting, const settings_t *settings)
{
    int32_t from = meeting->start_date ? meeting->start_date : settings->first_day;
    int32_t week_one = meeting_week_one(meeting, settings->first_day);
    for (int32_t date = from; from && meeting->days && date < from + WEEK * MEETING_WEEK_COUNT;
         date++) {
        if (meeting_falls_on(meeting, week_one, date) && !date_is_holiday(settings, date)) {
            return date;
        }
    }
    return from;
}

int32_t section_first_date(const section_spec_t *spec, const settings_t *settings)
{
    int32_t first = 0;
    for (size_t i = 0; i < spec->meeting_count; i++) {
        const meeting_t *meeting = &spec->meetings[i];
        bool says_when = meeting->days || meeting->start_date;
        int32_t date = says_when ? meeting_first_date(meeting, settings) : 0;
        first = date && (!first || date < first) ? date : first;
    }
    return first ? first : settings->first_day;
}
