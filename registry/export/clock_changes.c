#include "registry/export/clock_changes.h"

#include <time.h>

#include "registry/model/calendar.h"

#define MS_PER_MINUTE INT64_C(60000)
#define WEEK 7

/* The minute, within the day after `start`, at which the zone's offset stops being `offset`. */
static int64_t find_change(const char *zone, int64_t start, int32_t offset)
{
    int64_t before = 0;
    int64_t after = CALENDAR_MINUTES_PER_DAY;
    while (after - before > 1) {
        int64_t middle = (before + after) / 2;
        *(calendar_offset(zone, start + middle * MS_PER_MINUTE) == offset ? &before : &after) =
            middle;
    }
    return start + after * MS_PER_MINUTE;
}

void clock_changes_find(const char *zone, int32_t first, int32_t last, clock_changes_t *changes)
{
    int64_t day = first * CALENDAR_MS_PER_DAY;
    int32_t offset = calendar_offset(zone, day);
    changes->end = (last + 1) * CALENDAR_MS_PER_DAY;
    changes->count = 0;
    for (; day < changes->end && changes->count < CLOCK_CHANGES_MAX; day += CALENDAR_MS_PER_DAY) {
        int32_t next = calendar_offset(zone, day + CALENDAR_MS_PER_DAY);
        if (next != offset) {
            changes->items[changes->count++] =
                (clock_change_t){find_change(zone, day, offset), offset, next};
            offset = next;
        }
    }
}

/* What the clocks show just before they change, counted as an instant is. */
static int64_t wall_clock(const clock_change_t *change)
{
    return change->instant + change->from * INT64_C(1000);
}

static int32_t date_by_rule(const yearly_t *rule, int year)
{
    int32_t earliest = calendar_date(year, rule->month, 1) + (rule->week - 1) * WEEK;
    if (rule->week < 0) {
        earliest = calendar_date(year + rule->month / 12, rule->month % 12 + 1, 1) - WEEK;
    }
    return earliest + (rule->weekday - calendar_weekday(earliest) + WEEK) % WEEK;
}

/* Whether the rule gives every second change from `start` on, and no other before the end. */
static bool gives(const yearly_t *rule, int year, const clock_changes_t *changes, size_t start)
{
    const clock_change_t *first = &changes->items[start];
    int64_t time_in_utc = wall_clock(first) % CALENDAR_MS_PER_DAY - first->from * INT64_C(1000);
    for (size_t i = start;; i += 2, year++) {
        int64_t instant = date_by_rule(rule, year) * CALENDAR_MS_PER_DAY + time_in_utc;
        if (i >= changes->count) {
            return instant > changes->end;
        }
        const clock_change_t *change = &changes->items[i];
        if (change->instant != instant || change->from != first->from || change->to != first->to) {
            return false;
        }
    }
}

static bool find_rule(const clock_changes_t *changes, size_t start, yearly_t *rule)
{
    time_t seconds = (time_t)(wall_clock(&changes->items[start]) / 1000);
    struct tm local;
    if (!gmtime_r(&seconds, &local)) {
        return false;
    }
    *rule = (yearly_t){local.tm_mon + 1, -1, (local.tm_wday + WEEK - 1) % WEEK};
    if (gives(rule, local.tm_year + 1900, changes, start)) {
        return true;
    }
    rule->week = (local.tm_mday - 1) / WEEK + 1;
    return rule->week < 5 && gives(rule, local.tm_year + 1900, changes, start);
}

bool clock_changes_are_yearly(const clock_changes_t *changes, yearly_t rules[2])
{
    return changes->count >= 2 && changes->items[1].to == changes->items[0].from &&
           find_rule(changes, 0, &rules[0]) && find_rule(changes, 1, &rules[1]);
}
