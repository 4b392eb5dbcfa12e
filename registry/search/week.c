#include "registry/search/week.h"

#include "registry/model/calendar.h"
#include "registry/rules/meetings.h"

#define DAY CALENDAR_MINUTES_PER_DAY

/* The bits that each figure can need. */
#define DAYS_BITS 3
#define EARLY_BITS 11
#define MORNINGS_BITS 13
#define GAPS_BITS 14

static int most(int a, int b)
{
    return a > b ? a : b;
}

week_t week_of_section(const section_spec_t *spec)
{
    week_t week = {0};
    for (size_t i = 0; i < spec->meeting_count; i++) {
        const meeting_t *meeting = &spec->meetings[i];
        week_t one = {0};
        for (int day = 0; day < 7 && meeting_is_timed(meeting); day++) {
            if (meeting->days >> day & 1) {
                one.early[day] = (int16_t)(DAY - meeting->start);
                one.late[day] = (int16_t)meeting->end;
                one.busy[day] = (int16_t)(meeting->end - meeting->start);
            }
        }
        week = week_join(&week, &one);
    }
    return week;
}

week_t week_join(const week_t *a, const week_t *b)
{
    week_t week;
    for (int day = 0; day < WEEK_LANES; day++) {
        /* Meetings in different weeks may share an hour, so the sum has no bound of its own. */
        int16_t busy = (int16_t)(a->busy[day] + b->busy[day]);
        week.early[day] = (int16_t)most(a->early[day], b->early[day]);
        week.late[day] = (int16_t)most(a->late[day], b->late[day]);
        week.busy[day] = (int16_t)(busy < DAY ? busy : DAY);
    }
    return week;
}

week_figures_t week_figures(const week_t *week)
{
    week_figures_t figures = {0};
    for (int day = 0; day < WEEK_LANES; day++) {
        figures.days += week->early[day] > 0;
        figures.early = most(figures.early, week->early[day]);
        figures.mornings += most(week->early[day] - DAY / 2, 0);
        figures.gaps += most(week->early[day] + week->late[day] - DAY - week->busy[day], 0);
        figures.busy += week->busy[day];
    }
    return figures;
}

uint64_t week_cost(const week_t *week, int32_t changed, int32_t slack,
                   const preference_t preferences[PREFERENCES_MAX])
{
    week_figures_t figures = week_figures(week);
    uint64_t cost = (uint64_t)changed;
    for (int i = 0; i < PREFERENCES_MAX; i++) {
        if (preferences[i] == PREFER_LATE_STARTS) {
            cost = cost << EARLY_BITS | (uint64_t)figures.early;
            cost = cost << MORNINGS_BITS | (uint64_t)figures.mornings;
        } else if (preferences[i] == PREFER_FREE_DAYS) {
            cost = cost << DAYS_BITS | (uint64_t)figures.days;
        }
    }
    cost = cost << GAPS_BITS | (uint64_t)most(figures.gaps - slack, 0);
    cost = cost << DAYS_BITS | (uint64_t)figures.days;
    return cost << EARLY_BITS | (uint64_t)figures.early;
}
