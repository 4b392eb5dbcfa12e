/* A wish as a record, so that it is read as any other body is, and its limits. */
#include "registry/search/slots.h"

#include <string.h>

#define SCALAR(member, field_kind)                                                                 \
    {                                                                                              \
        .name = #member, .kind = FIELD_##field_kind, .offset = offsetof(blocked_time_t, member)    \
    }
#define LIST(member, count, element_type)                                                          \
    {                                                                                              \
        .name = #member, .kind = FIELD_LIST, .offset = offsetof(wish_t, member),                   \
        .count_offset = offsetof(wish_t, count), .element = &(element_type)                        \
    }

static const field_t blocked_fields[] = {
    SCALAR(days, DAYS),
    SCALAR(start, TIME),
    SCALAR(end, TIME),
    {0},
};
static const record_type_t blocked_type = {sizeof(blocked_time_t), blocked_fields, false};

static const field_t wish_fields[] = {
    LIST(courses, course_count, group_type),
    LIST(keep, keep_count, pick_type),
    LIST(near, near_count, pick_type),
    LIST(drop, drop_count, pick_type),
    LIST(blocked, blocked_count, blocked_type),
    LIST(prefer, prefer_count, group_type),
    {.name = "limit", .kind = FIELD_NUMBER, .offset = offsetof(wish_t, limit)},
    {0},
};
const record_type_t wish_type = {sizeof(wish_t), wish_fields, false};

static const char *read_preferences(const wish_t *wish, preference_t *preferences)
{
    for (size_t i = 0; i < wish->prefer_count; i++) {
        const char *name = wish->prefer[i].name ? wish->prefer[i].name : "";
        preference_t named = strcmp(name, "late_starts") == 0 ? PREFER_LATE_STARTS
                             : strcmp(name, "free_days") == 0 ? PREFER_FREE_DAYS
                                                              : PREFER_NOTHING;
        if (named == PREFER_NOTHING || i >= PREFERENCES_MAX || named == preferences[0]) {
            return "\"prefer\" may hold late_starts and free_days, once each.";
        }
        preferences[i] = named;
    }
    return NULL;
}

const char *wish_fault(const wish_t *wish, preference_t preferences[PREFERENCES_MAX])
{
    if (!wish->course_count && !wish->keep_count && !wish->near_count) {
        return "Name at least one course.";
    }
    if (wish->limit == 0 || wish->limit > TIMETABLE_MAX_LIMIT) {
        return "\"limit\" must be from 1 to 50.";
    }
    if (wish->blocked_count > TIMETABLE_MAX_BLOCKED) {
        return "At most 64 times can be blocked.";
    }
    for (size_t i = 0; i < wish->blocked_count; i++) {
        const blocked_time_t *time = &wish->blocked[i];
        if (time->end != UNSET && time->end <= time->start) {
            return "A blocked time must end after it starts.";
        }
    }
    return read_preferences(wish, preferences);
}
