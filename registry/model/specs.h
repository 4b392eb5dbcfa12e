/* The records that people write: what a section is, what a student asks for, and so on.
 * specs.c declares their fields. Credits are in hundredths; calendar.h has the other units. */
#ifndef REGISTRY_MODEL_SPECS_H
#define REGISTRY_MODEL_SPECS_H

#include "registry/model/record.h"

#define WEEKS_ODD UINT64_C(0x5555555555555555)
#define WEEKS_EVEN UINT64_C(0xAAAAAAAAAAAAAAAA)
#define NUMBER_MAX 1000000
#define CREDITS_MAX 100000
#define CHANGE_MAX_SECTIONS 64

typedef struct {
    const char *name;
} group_t;

typedef struct {
    int32_t days;
    int32_t start, end;           /* both UNSET when the time is to be arranged */
    int32_t start_date, end_date; /* inclusive; 0 leaves that side open */
    uint64_t weeks;               /* 0 is every week */
    const char *room;
} meeting_t;

typedef struct {
    const char *group;
    int32_t seats;
    int64_t until; /* when the seats go to everyone; 0 is never */
} reservation_t;

typedef struct {
    const char *id;
    const char *course;
    const char *title;
    int32_t credits;     /* the lowest, where the student picks; UNSET counts as 0 */
    int32_t max_credits; /* the highest, or UNSET if there is no choice */
    bool credits_either; /* "3 or 4": nothing between the two */
    int32_t capacity;
    const char *instructor;
    const char *description;
    const char *component;
    const char *prerequisites;
    const char *corequisites;
    const char *crosslist; /* labels or section ids, divided by commas, semicolons or bars */
    const meeting_t *meetings;
    size_t meeting_count;
    const reservation_t *reservations;
    size_t reservation_count;
    const group_t *instructor_logins; /* instructors, by their token's name or their sign-on */
    size_t login_count;
    const char *prerequisites_expression, *corequisites_expression; /* see rules/requisite.h */
    const char *allow, *deny;                                       /* see audience.h */
    bool consent;               /* students need an override of the rule of that name */
    const char *antirequisites; /* course codes, divided by commas, semicolons or "or" */
    bool repeatable;
    const char *link;  /* labels, divided like those of a cross-list */
    const char *block; /* the name of one of the term's */
    int64_t add_deadline, drop_deadline, withdraw_deadline;
    int32_t waitlist_capacity; /* UNSET: no limit */
} section_spec_t;

typedef struct {
    const char *name; /* of the office that placed it; compared without regard to ASCII case */
    const char *reason;
} hold_t;

typedef struct {
    const char *id;
    const char *name;
    const char *email;
    const group_t *groups; /* compared without regard to ASCII case */
    size_t group_count;
    int32_t max_credits; /* UNSET: the term's */
    int64_t opens_at, closes_at;
    const char *hold; /* the reason, shown to the student; "" is no hold */
    const hold_t *named_holds;
    size_t named_hold_count;
} student_spec_t;

typedef struct {
    const char *group;
    int64_t opens_at, closes_at;
} window_t;

/* How many of a block's courses each student takes. Either bound may be UNSET. */
typedef struct {
    const char *name; /* compared without regard to ASCII case */
    int32_t least, most;
} block_spec_t;

typedef struct {
    int32_t date;
    int32_t until; /* inclusive; 0 for a single day */
} holiday_t;

typedef struct {
    const char *name;
    const char *timezone;
    bool open; /* the main switch: the times below matter only while it is on */
    int64_t opens_at, closes_at, drop_deadline;
    int32_t first_day, last_day; /* of classes */
    int32_t max_credits;         /* UNSET: no limit */
    int32_t max_waitlists;       /* entries per student; UNSET: no limit */
    const window_t *windows;
    size_t window_count;
    bool count_in_progress, refuse_retakes;
    int32_t add_days, drop_days; /* after the day of a section's first meeting, or UNSET */
    int64_t withdraw_deadline;
    const block_spec_t *blocks;
    size_t block_count;
    const holiday_t *holidays;
    size_t holiday_count;
} settings_t;

/* In JSON "ID", or {"section":"ID","credits":2}. */
typedef struct {
    const char *section;
    int32_t credits; /* UNSET: the lowest, or what the student already has */
} pick_t;

/* A change of timetable. It is also a saved cart and a waitlist entry. */
typedef struct {
    const pick_t *add;
    size_t add_count;
    const pick_t *drop;
    size_t drop_count;
} change_t;

typedef struct {
    change_t change; /* it only adds */
    int32_t one_of;  /* choices with the same number are alternatives; or UNSET */
} choice_t;

/* A student's lottery choices, best first, and the most that they want from them, or UNSET. */
typedef struct {
    const choice_t *choices;
    size_t choice_count;
    int32_t max_courses, max_credits;
} ballot_t;

extern const ballot_t no_ballot;

/* The way in which a lottery that is scheduled now will be drawn. */
#define LOTTERY_METHOD 2

typedef struct {
    int64_t opens_at;        /* 0: at once */
    int64_t closes_at;       /* the draw runs then; 0: when the registrar runs it */
    int32_t max_choices;     /* UNSET: LOTTERY_DEFAULT_CHOICES */
    const group_t *priority; /* groups that draw first, in order; everyone else follows */
    size_t priority_count;
    const char *source;      /* of a public value that the draw then waits for; or "" */
    const group_t *sections; /* those that it draws; none means all */
    size_t section_count;
    bool fill;      /* those left without get a free seat */
    int32_t method; /* UNSET: release 1's, which is method 1 */
} lottery_spec_t;

extern const record_type_t group_type, meeting_type, reservation_type, section_type, student_type,
    window_type, settings_type, pick_type, change_type, choice_type, ballot_type, lottery_type,
    hold_type, block_type, holiday_type;

#endif
