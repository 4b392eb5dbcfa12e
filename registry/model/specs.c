#include "registry/model/specs.h"

#define NAMED(name, type, member, kind)                                                            \
    {                                                                                              \
        name, FIELD_##kind, offsetof(type, member), 0, NULL                                        \
    }
#define FIELD(type, member, kind) NAMED(#member, type, member, kind)
#define LIST(name, type, member, count, element)                                                   \
    {                                                                                              \
        name, FIELD_LIST, offsetof(type, member), offsetof(type, count), &(element)                \
    }

/* These names are stored in journals, so they never change. */

static const field_t group_fields[] = {
    FIELD(group_t, name, TEXT),
    {0},
};

static const field_t meeting_fields[] = {
    FIELD(meeting_t, days, DAYS),     FIELD(meeting_t, start, TIME),
    FIELD(meeting_t, end, TIME),      FIELD(meeting_t, start_date, DATE),
    FIELD(meeting_t, end_date, DATE), FIELD(meeting_t, weeks, WEEKS),
    FIELD(meeting_t, room, TEXT),     {0},
};

static const field_t reservation_fields[] = {
    FIELD(reservation_t, group, TEXT),
    FIELD(reservation_t, seats, NUMBER),
    FIELD(reservation_t, until, INSTANT),
    {0},
};

static const field_t section_fields[] = {
    FIELD(section_spec_t, id, TEXT),
    FIELD(section_spec_t, course, TEXT),
    FIELD(section_spec_t, title, TEXT),
    FIELD(section_spec_t, credits, CREDITS),
    FIELD(section_spec_t, max_credits, CREDITS),
    FIELD(section_spec_t, credits_either, FLAG),
    FIELD(section_spec_t, capacity, NUMBER),
    FIELD(section_spec_t, instructor, TEXT),
    FIELD(section_spec_t, description, TEXT),
    FIELD(section_spec_t, component, TEXT),
    FIELD(section_spec_t, prerequisites, TEXT),
    FIELD(section_spec_t, corequisites, TEXT),
    FIELD(section_spec_t, crosslist, TEXT),
    LIST("meetings", section_spec_t, meetings, meeting_count, meeting_type),
    LIST("reserved", section_spec_t, reservations, reservation_count, reservation_type),
    {0},
};

static const field_t student_fields[] = {
    NAMED("student", student_spec_t, id, TEXT),
    FIELD(student_spec_t, name, TEXT),
    FIELD(student_spec_t, email, TEXT),
    LIST("groups", student_spec_t, groups, group_count, group_type),
    FIELD(student_spec_t, max_credits, CREDITS),
    FIELD(student_spec_t, opens_at, INSTANT),
    FIELD(student_spec_t, closes_at, INSTANT),
    FIELD(student_spec_t, hold, TEXT),
    {0},
};

static const field_t window_fields[] = {
    FIELD(window_t, group, TEXT),
    FIELD(window_t, opens_at, INSTANT),
    FIELD(window_t, closes_at, INSTANT),
    {0},
};

static const field_t settings_fields[] = {
    FIELD(settings_t, name, TEXT),
    FIELD(settings_t, timezone, TEXT),
    FIELD(settings_t, open, FLAG),
    FIELD(settings_t, opens_at, INSTANT),
    FIELD(settings_t, closes_at, INSTANT),
    FIELD(settings_t, drop_deadline, INSTANT),
    FIELD(settings_t, first_day, DATE),
    FIELD(settings_t, last_day, DATE),
    FIELD(settings_t, max_credits, CREDITS),
    FIELD(settings_t, max_waitlists, NUMBER),
    LIST("windows", settings_t, windows, window_count, window_type),
    {0},
};

static const field_t pick_fields[] = {
    FIELD(pick_t, section, TEXT),
    FIELD(pick_t, credits, CREDITS),
    {0},
};

static const field_t change_fields[] = {
    LIST("add", change_t, add, add_count, pick_type),
    LIST("drop", change_t, drop, drop_count, pick_type),
    {0},
};

static const field_t ballot_fields[] = {
    LIST("choices", ballot_t, choices, choice_count, change_type),
    {0},
};

static const field_t lottery_fields[] = {
    FIELD(lottery_spec_t, opens_at, INSTANT),
    FIELD(lottery_spec_t, closes_at, INSTANT),
    FIELD(lottery_spec_t, max_choices, NUMBER),
    LIST("priority", lottery_spec_t, priority, priority_count, group_type),
    {0},
};

const record_type_t group_type = {sizeof(group_t), group_fields, true};
const record_type_t meeting_type = {sizeof(meeting_t), meeting_fields, false};
const record_type_t reservation_type = {sizeof(reservation_t), reservation_fields, false};
const record_type_t section_type = {sizeof(section_spec_t), section_fields, false};
const record_type_t student_type = {sizeof(student_spec_t), student_fields, false};
const record_type_t window_type = {sizeof(window_t), window_fields, false};
const record_type_t settings_type = {sizeof(settings_t), settings_fields, false};
const record_type_t pick_type = {sizeof(pick_t), pick_fields, true};
const record_type_t change_type = {sizeof(change_t), change_fields, false};
const record_type_t ballot_type = {sizeof(ballot_t), ballot_fields, false};
const record_type_t lottery_type = {sizeof(lottery_spec_t), lottery_fields, false};
