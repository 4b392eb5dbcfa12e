#include "registry/rules/meetings.h"

#define WEEK 7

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
    int32_t span = a->weeks || b->weeks ? WEEK * MEETING_WEEK_COUNT : WEEK;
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
