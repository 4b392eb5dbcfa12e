#include "registry/rules/meetings.h"

#include "registry/model/calendar.h"

#define WEEK 7
#define WEEK_COUNT 64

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
    if (!meeting->weeks || !meeting->end_date || meeting->weeks >> (WEEK_COUNT - 2)) {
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
           (date >= week_one && week < WEEK_COUNT && (meeting->weeks >> week & 1));
}

static int32_t later(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static bool share_a_date(const meeting_t *a, const meeting_t *b, int32_t first_day)
{
    int32_t a_one = meeting_week_one(a, first_day);
    int32_t b_one = meeting_week_one(b, first_day);
    if (!a_one && !b_one) {
        return !a->weeks || !b->weeks || (a->weeks & b->weeks);
    }
    a_one = a_one ? a_one : b_one;
    b_one = b_one ? b_one : a_one;

    /* Without week lists the pattern repeats weekly, so one week of shared dates settles it. */
    int32_t from = later(a->start_date, b->start_date);
    from = later(from, later(a->weeks ? a_one : 0, b->weeks ? b_one : 0));
    int32_t span = a->weeks || b->weeks ? WEEK * WEEK_COUNT : WEEK;
    for (int32_t date = from; date < from + span; date++) {
        if (meeting_falls_on(a, a_one, date) && meeting_falls_on(b, b_one, date)) {
            return true;
        }
    }
    return false;
}

static bool meetings_collide(const meeting_t *a, const meeting_t *b, int32_t first_day)
{
    return (a->days & b->days) && meeting_is_timed(a) && meeting_is_timed(b) && a->start < b->end &&
           b->start < a->end && share_a_date(a, b, first_day);
}

bool sections_collide(const section_spec_t *a, const section_spec_t *b, int32_t first_day)
{
    for (size_t i = 0; i < a->meeting_count; i++) {
        for (size_t j = 0; j < b->meeting_count; j++) {
            if (meetings_collide(&a->meetings[i], &b->meetings[j], first_day)) {
                return true;
            }
        }
    }
    return false;
}
