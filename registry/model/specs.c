#include "registry/model/specs.h"

#include "registry/model/staff.h"

/* What follows the kind or the element is the field's help, and then any traits. */
#define NAMED(since, key, type, member, of_kind, ...)                                              \
    {                                                                                              \
        .name = (key), .kind = FIELD_##of_kind, .format = (since),                                 \
        .offset = offsetof(type, member), .help = __VA_ARGS__                                      \
    }
#define FIELD(since, type, member, ...) NAMED(since, #member, type, member, __VA_ARGS__)
#define LIST(since, key, type, member, count, of_type, ...)                                        \
    NAMED(since, key, type, member, LIST, __VA_ARGS__, .count_offset = offsetof(type, count),      \
          .element = &(of_type))

/* These names are stored in journals, so they never change. The number is the format that
 * introduced the field. A new field, left unset, must mean what its absence meant before. It goes
 * at the end of its table, whose order is that of an export's columns. */

static const field_t group_fields[] = {
    FIELD(1, group_t, name, TEXT, NULL),
    {0},
};

static const field_t meeting_fields[] = {
    FIELD(1, meeting_t, days, DAYS, "on which it meets"),
    FIELD(1, meeting_t, start, TIME, "of the meeting"),
    FIELD(1, meeting_t, end, TIME, "of the meeting"),
    FIELD(1, meeting_t, start_date, DATE, "if it begins after the term does"),
    FIELD(1, meeting_t, end_date, DATE, "if it ends before the term does"),
    FIELD(1, meeting_t, weeks, WEEKS, "if not every week"),
    FIELD(1, meeting_t, room, TEXT, "where it meets", .traits = FIELD_UNJUDGED | FIELD_UNLINKED),
    {0},
};

static const field_t reservation_fields[] = {
    FIELD(1, reservation_t, group, TEXT, NULL),
    FIELD(1, reservation_t, seats, NUMBER, NULL),
    FIELD(1, reservation_t, until, INSTANT, NULL),
    {0},
};

static const field_t section_fields[] = {
    FIELD(1, section_spec_t, id, TEXT, NULL, .traits = FIELD_OF_COURSE),
    FIELD(1, section_spec_t, course, TEXT, "the course's code", .traits = FIELD_OF_COURSE),
    FIELD(1, section_spec_t, capacity, NUMBER, "its seats",
          .traits = FIELD_OF_SECTION | FIELD_UNLINKED),
    FIELD(1, section_spec_t, title, TEXT, "the course's name",
          .traits = FIELD_UNJUDGED | FIELD_UNLINKED),
    FIELD(1, section_spec_t, credits, CREDITS, "3, or for students to pick, 1-6 or '3 or 4'",
          .traits = FIELD_OF_SECTION | FIELD_UNLINKED),
    FIELD(1, section_spec_t, max_credits, CREDITS, NULL,
          .traits = FIELD_NO_COLUMN | FIELD_OF_SECTION | FIELD_UNLINKED),
    FIELD(1, section_spec_t, credits_either, FLAG, NULL,
          .traits = FIELD_NO_COLUMN | FIELD_OF_SECTION | FIELD_UNLINKED),
    LIST(1, "meetings", section_spec_t, meetings, meeting_count, meeting_type, NULL,
         .traits = FIELD_ROWS | FIELD_WITHHELD | FIELD_OF_SECTION),
    FIELD(1, section_spec_t, instructor, TEXT, "who teaches it",
          .traits = FIELD_UNJUDGED | FIELD_UNLINKED),
    FIELD(1, section_spec_t, description, TEXT, "shown in the catalog",
          .traits = FIELD_UNJUDGED | FIELD_UNLINKED),
    FIELD(1, section_spec_t, component, TEXT, "lecture, lab: students take a section of each",
          .traits = FIELD_OF_COURSE),
    FIELD(1, section_spec_t, prerequisites, TEXT, "courses to pass first, such as CS101 and MA101",
          .traits = FIELD_OF_SECTION | FIELD_UNLINKED),
    FIELD(1, section_spec_t, corequisites, TEXT, "courses to take with it or before it",
          .traits = FIELD_OF_SECTION | FIELD_UNLINKED),
    FIELD(1, section_spec_t, crosslist, TEXT, "a label, or the sections that share its seats",
          .traits = FIELD_OF_SECTION),
    LIST(1, "reserved", section_spec_t, reservations, reservation_count, reservation_type,
         "seats kept for groups", .traits = FIELD_OF_SECTION | FIELD_UNLINKED),
    LIST(2, "instructor_logins", section_spec_t, instructor_logins, login_count, group_type,
         "who sees its class list, by token name or sign-on",
         .traits = FIELD_WITHHELD | FIELD_UNLINKED | FIELD_UNJUDGED),
    FIELD(2, section_spec_t, prerequisites_expression, TEXT,
          "what is enforced, to overrule the words, such as CS101",
          .traits = FIELD_OF_SECTION | FIELD_UNLINKED),
    FIELD(2, section_spec_t, corequisites_expression, TEXT,
          "what is enforced, to overrule the words, such as MA101",
          .traits = FIELD_OF_SECTION | FIELD_UNLINKED),
    FIELD(2, section_spec_t, allow, TEXT, "groups that may take it, such as nursing or midwifery",
          .traits = FIELD_OF_SECTION),
    FIELD(2, section_spec_t, deny, TEXT, "groups that may not", .traits = FIELD_OF_SECTION),
    FIELD(2, section_spec_t, consent, FLAG, "yes if students must ask first",
          .traits = FIELD_OF_SECTION | FIELD_UNLINKED),
    FIELD(2, section_spec_t, antirequisites, TEXT, "courses that exclude it, passed or taken",
          .traits = FIELD_OF_SECTION),
    FIELD(2, section_spec_t, repeatable, FLAG, "yes if it may be taken again after a pass",
          .traits = FIELD_OF_SECTION | FIELD_UNLINKED),
    FIELD(2, section_spec_t, link, TEXT, "labels: it combines with sections that share one"),
    FIELD(2, section_spec_t, block, TEXT, "the block of electives that it belongs to",
          .traits = FIELD_OF_SECTION),
    FIELD(2, section_spec_t, add_deadline, INSTANT, "until when it may be added",
          .traits = FIELD_OF_SECTION),
    FIELD(2, section_spec_t, drop_deadline, INSTANT, "until when it may be dropped",
          .traits = FIELD_OF_SECTION),
    FIELD(2, section_spec_t, withdraw_deadline, INSTANT,
          "until when students may withdraw, with a W", .traits = FIELD_UNJUDGED),
    FIELD(2, section_spec_t, waitlist_capacity, NUMBER, "how many may wait for it",
          .traits = FIELD_UNJUDGED | FIELD_UNLINKED),
    {0},
};

static const field_t hold_fields[] = {
    FIELD(2, hold_t, name, TEXT, NULL),
    FIELD(2, hold_t, reason, TEXT, NULL),
    {0},
};

static const field_t student_fields[] = {
    NAMED(1, "student", student_spec_t, id, TEXT, NULL),
    FIELD(1, student_spec_t, name, TEXT, "the student's full name", .traits = FIELD_IDENTIFYING),
    FIELD(1, student_spec_t, email, TEXT, "their address", .traits = FIELD_IDENTIFYING),
    LIST(1, "groups", student_spec_t, groups, group_count, group_type,
         "for windows, reserved seats and the lottery"),
    FIELD(1, student_spec_t, max_credits, CREDITS, "their own limit", .traits = FIELD_WITHHELD),
    FIELD(1, student_spec_t, opens_at, INSTANT, "their own opening", .traits = FIELD_WITHHELD),
    FIELD(1, student_spec_t, hold, TEXT, "why they may not register", .traits = FIELD_WITHHELD),
    FIELD(1, student_spec_t, closes_at, INSTANT, "their own closing", .traits = FIELD_WITHHELD),
    LIST(2, "named_holds", student_spec_t, named_holds, named_hold_count, hold_type,
         "each office's own: 'bursar, Fees; dean, no'"),
    {0},
};

static const field_t window_fields[] = {
    FIELD(1, window_t, group, TEXT, NULL),
    FIELD(1, window_t, opens_at, INSTANT, "the group's own opening"),
    FIELD(1, window_t, closes_at, INSTANT, "the group's own closing"),
    {0},
};

static const field_t block_fields[] = {
    FIELD(2, block_spec_t, name, TEXT, NULL),
    FIELD(2, block_spec_t, least, NUMBER, NULL, .traits = FIELD_UNJUDGED),
    FIELD(2, block_spec_t, most, NUMBER, NULL),
    {0},
};

static const field_t holiday_fields[] = {
    FIELD(2, holiday_t, date, DATE, NULL),
    FIELD(2, holiday_t, until, DATE, NULL),
    {0},
};

static const field_t settings_fields[] = {
    FIELD(1, settings_t, name, TEXT, "what students see", .traits = FIELD_UNJUDGED),
    FIELD(1, settings_t, timezone, TEXT, "the school's, such as America/New_York"),
    FIELD(1, settings_t, open, FLAG, NULL, .traits = FIELD_NO_COLUMN),
    FIELD(1, settings_t, opens_at, INSTANT, "when registration opens"),
    FIELD(1, settings_t, closes_at, INSTANT, "when it closes"),
    FIELD(1, settings_t, drop_deadline, INSTANT, "until when students may drop"),
    FIELD(1, settings_t, first_day, DATE, "of classes"),
    FIELD(1, settings_t, last_day, DATE, "of classes", .traits = FIELD_UNJUDGED),
    FIELD(1, settings_t, max_credits, CREDITS, "for each student"),
    FIELD(1, settings_t, max_waitlists, NUMBER, "for each student", .traits = FIELD_UNJUDGED),
    LIST(1, "windows", settings_t, windows, window_count, window_type, NULL,
         .traits = FIELD_NO_COLUMN),
    FIELD(2, settings_t, count_in_progress, FLAG, "yes if a grade of IP meets any prerequisite"),
    FIELD(2, settings_t, refuse_retakes, FLAG, "yes if a passed course may not be taken again"),
    FIELD(2, settings_t, add_days, NUMBER, "for adding a section, after its first meeting"),
    FIELD(2, settings_t, drop_days, NUMBER, "for dropping it"),
    FIELD(2, settings_t, withdraw_deadline, INSTANT, "until when students may withdraw, with a W",
          .traits = FIELD_UNJUDGED),
    LIST(2, "blocks", settings_t, blocks, block_count, block_type,
         "of electives: 'A, least=1, most=1; B, most=2'"),
    LIST(2, "holidays", settings_t, holidays, holiday_count, holiday_type,
         "without classes: 'DATE; DATE, until=DATE'"),
    {0},
};

static const field_t pick_fields[] = {
    FIELD(1, pick_t, section, TEXT, NULL),
    FIELD(1, pick_t, credits, CREDITS, NULL),
    {0},
};

static const field_t change_fields[] = {
    LIST(1, "add", change_t, add, add_count, pick_type, NULL),
    LIST(1, "drop", change_t, drop, drop_count, pick_type, NULL),
    {0},
};

static const field_t choice_fields[] = {
    LIST(1, "add", choice_t, change.add, change.add_count, pick_type, NULL),
    LIST(1, "drop", choice_t, change.drop, change.drop_count, pick_type, NULL),
    FIELD(2, choice_t, one_of, NUMBER, NULL),
    {0},
};

static const field_t ballot_fields[] = {
    LIST(1, "choices", ballot_t, choices, choice_count, choice_type, NULL),
    FIELD(2, ballot_t, max_courses, NUMBER, NULL),
    FIELD(2, ballot_t, max_credits, CREDITS, NULL),
    {0},
};

const ballot_t no_ballot = {.max_courses = UNSET, .max_credits = UNSET};

static const field_t lottery_fields[] = {
    FIELD(1, lottery_spec_t, opens_at, INSTANT, "when ranking starts; by default at once"),
    FIELD(1, lottery_spec_t, closes_at, INSTANT,
          "when the draw runs; by default at 'lottery draw'"),
    FIELD(1, lottery_spec_t, max_choices, NUMBER, "for each student; by default 10"),
    LIST(1, "priority", lottery_spec_t, priority, priority_count, group_type,
         "groups that draw first, in order"),
    FIELD(2, lottery_spec_t, source, TEXT, "a public random value that appears after closing"),
    LIST(2, "sections", lottery_spec_t, sections, section_count, group_type,
         "the only ones to draw; by default all"),
    FIELD(2, lottery_spec_t, fill, FLAG, "give a free seat to students left without"),
    FIELD(2, lottery_spec_t, method, NUMBER, NULL, .traits = FIELD_NO_COLUMN),
    {0},
};

static const field_t staff_fields[] = {
    FIELD(2, staff_spec_t, role, TEXT, NULL),
    LIST(2, "subjects", staff_spec_t, subjects, subject_count, group_type, NULL),
    FIELD(2, staff_spec_t, sign_on, TEXT, NULL),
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
const record_type_t choice_type = {sizeof(choice_t), choice_fields, false};
const record_type_t ballot_type = {sizeof(ballot_t), ballot_fields, false};
const record_type_t lottery_type = {sizeof(lottery_spec_t), lottery_fields, false};
const record_type_t staff_type = {sizeof(staff_spec_t), staff_fields, false};
const record_type_t hold_type = {sizeof(hold_t), hold_fields, false};
const record_type_t block_type = {sizeof(block_spec_t), block_fields, false};
const record_type_t holiday_type = {sizeof(holiday_t), holiday_fields, false};
