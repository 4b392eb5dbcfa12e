/* Finding timetables for the courses that a student wants. Pure, like the rules that it asks, so a
 * loop runs it on its own copy of the term. */
#ifndef REGISTRY_SEARCH_TIMETABLE_H
#define REGISTRY_SEARCH_TIMETABLE_H

#include "base/result.h"
#include "registry/model/term.h"
#include "registry/rules/problem.h"

#define TIMETABLE_MAX_COURSES 12
#define TIMETABLE_MAX_BLOCKED 64
#define TIMETABLE_DEFAULT_LIMIT 10
#define TIMETABLE_MAX_LIMIT 50

/* The bound on a search. A step is about one weighing of one section. */
#define TIMETABLE_MAX_STEPS 200000

typedef struct {
    int32_t days;       /* 0 is every day */
    int32_t start, end; /* UNSET is the day's */
} blocked_time_t;

/* What a student asks for. The courses of `keep` and `near` are wanted too. */
typedef struct {
    const group_t *courses;
    size_t course_count;
    const pick_t *keep; /* in every timetable */
    size_t keep_count;
    const pick_t *near; /* in as many as can be */
    size_t near_count;
    const pick_t *drop; /* in none */
    size_t drop_count;
    const blocked_time_t *blocked;
    size_t blocked_count;
    const group_t *prefer; /* "late_starts" and "free_days", the weightier first */
    size_t prefer_count;
    int32_t limit; /* UNSET: TIMETABLE_DEFAULT_LIMIT */
} wish_t;

extern const record_type_t wish_type;

typedef struct {
    change_t change;  /* from the student's present timetable to this one */
    int32_t days;     /* on which there are classes */
    int32_t earliest; /* the first start on any day, or UNSET */
    int32_t gaps;     /* minutes between classes, in a week */
    int32_t changed;  /* sections that stand in for those of `near`, or were lacking there */
    uint64_t cost;    /* the lower the better */
    uint64_t look;    /* the same for timetables that have the same courses at the same times */
} timetable_t;

typedef struct {
    timetable_t *items; /* best first, and no two that look alike */
    size_t count;
    bool complete; /* the bound was not reached, so there is none better */
    size_t steps;
} timetables_t;

/* Finds timetables that break no rule but the `waived`. Those that are found are in `pool`, and
 * point into the term. VERDICT_REFUSED means that there is none; it and the other failures append
 * their reasons to `*problems`. */
MUST_CHECK verdict_t timetable_search(const term_t *term, const student_t *student,
                                      const wish_t *wish, int64_t now, rule_set_t waived,
                                      mmpool_t *pool, timetables_t *found, problem_t **problems);

/* What planning passes over: it is done before opening, and while a hold is being lifted. */
#define RULES_OF_PLANNING (RULES_TIMING | RULE_HOLD)

#endif
