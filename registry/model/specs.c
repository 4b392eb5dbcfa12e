#include "registry/model/specs.h"

#define NAMED(format, name, type, member, kind)                                                    \
    {                                                                                              \
        name, FIELD_##kind, format, offsetof(type, member), 0, NULL                                \
    }
#define FIELD(format, type, member, kind) NAMED(format, #member, type, member, kind)
#define LIST(format, name, type, member, count, element)                                           \
    {                                                                                              \
        name, FIELD_LIST, format, offsetof(type, member), offsetof(type, count), &(element)        \
    }

/* These names are stored in journals, so they never change. The number is the format that
 * introduced the field. A new field, left unset, must mean what its absence meant before. */

static const field_t group_fields[] = {
    FIELD(1, group_t, name, TEXT),
    {0},
};

static const field_t meeting_fields[] = {
    FIELD(1, meeting_t, days, DAYS),     FIELD(1, meeting_t, start, TIME),
    FIELD(1, meeting_t, end, TIME),      FIELD(1, meeting_t, start_date, DATE),
    FIELD(1, meeting_t, end_date, DATE), FIELD(1, meeting_t, weeks, WEEKS),
    FIELD(1, meeting_t, room, TEXT),     {0},
};

static const field_t reservation_fields[] = {
    FIELD(1, reservation_t, group, TEXT),
    FIELD(1, reservation_t, seats, NUMBER),
    FIELD(1, reservation_t, until, INSTANT),
    {0},
};

static const field_t section_fields[] = {
    FIELD(1, section_spec_t, id, TEXT),
    FIELD(1, section_spec_t, course, TEXT),
    FIELD(1, section_spec_t, title, TEXT),
    FIELD(1, section_spec_t, credits, CREDITS),
    FIELD(1, section_spec_t, max_credits, CREDITS),
    FIELD(1, section_spec_t, credits_either, FLAG),
    FIELD(1, section_spec_t, capacity, NUMBER),
    FIELD(1, section_spec_t, instructor, TEXT),
    FIELD(1, section_spec_t, description, TEXT),
    FIELD(1, section_spec_t, component, TEXT),
    FIELD(1, section_spec_t, prerequisites, TEXT),
    FIELD(1, section_spec_t, corequisites, TEXT),
    FIELD(1, section_spec_t, crosslist, TEXT),
    LIST(1, "meetings", section_spec_t, meetings, meeting_count, meeting_type),
    LIST(1, "reserved", section_spec_t, reservations, reservation_count, reservation_type),
    {0},
};

static const field_t student_fields[] = {
    NAMED(1, "student", student_spec_t, id, TEXT),
    FIELD(1, student_spec_t, name, TEXT),
    FIELD(1, student_spec_t, email, TEXT),
    LIST(1, "groups", student_spec_t, groups, group_count, group_type),
    FIELD(1, student_spec_t, max_credits, CREDITS),
    FIELD(1, student_spec_t, opens_at, INSTANT),
    FIELD(1, student_spec_t, closes_at, INSTANT),
    FIELD(1, student_spec_t, hold, TEXT),
    {0},
};

static const field_t window_fields[] = {
    FIELD(1, window_t, group, TEXT),
    FIELD(1, window_t, opens_at, INSTANT),
    FIELD(1, window_t, closes_at, INSTANT),
    {0},
};

static const field_t settings_fields[] = {
    FIELD(1, settings_t, name, TEXT),
    FIELD(1, settings_t, timezone, TEXT),
    FIELD(1, settings_t, open, FLAG),
    FIELD(1, settings_t, opens_at, INSTANT),
    FIELD(1, settings_t, closes_at, INSTANT),
    FIELD(1, settings_t, drop_deadline, INSTANT),
    FIELD(1, settings_t, first_day, DATE),
    FIELD(1, settings_t, last_day, DATE),
    FIELD(1, settings_t, max_credits, CREDITS),
    FIELD(1, settings_t, max_waitlists, NUMBER),
    LIST(1, "windows", settings_t, windows, window_count, window_type),
    {0},
};

static const field_t pick_fields[] = {
    FIELD(1, pick_t, section, TEXT),
    FIELD(1, pick_t, credits, CREDITS),
    {0},
};

static const field_t change_fields[] = {
    LIST(1, "add", change_t, add, add_count, pick_type),
    LIST(1, "drop", change_t, drop, drop_count, pick_type),
    {0},
};

static const field_t ballot_fields[] = {
    LIST(1, "choices", ballot_t, choices, choice_count, change_type),
    {0},
};

static const field_t lottery_fields[] = {
    FIELD(1, lottery_spec_t, opens_at, INSTANT),
    FIELD(1, lottery_spec_t, closes_at, INSTANT),
    FIELD(1, lottery_spec_t, max_choices, NUMBER),
    LIST(1, "priority", lottery_spec_t, priority, priority_count, group_type),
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
