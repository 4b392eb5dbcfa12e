/* A wish, laid out for the search: a slot for each component of each course, with the sections that
 * could fill it. Private to this folder. */
#ifndef REGISTRY_SEARCH_SLOTS_H
#define REGISTRY_SEARCH_SLOTS_H

#include "registry/rules/plan.h"
#include "registry/search/timetable.h"
#include "registry/search/week.h"

#define SLOTS_MAX 48
#define OPTIONS_MAX 1024

typedef struct {
    uint64_t bits[OPTIONS_MAX / 64];
} option_set_t;

typedef struct {
    const section_t *section; /* NULL leaves the slot empty */
    int32_t changed;          /* 1 if it is further from `near` than the slot's best, or else 0 */
    week_t week;
    uint64_t bound;        /* the search's: no timetable with it costs less */
    option_set_t *clashes; /* the search's: the options of other slots that it rules out */
} option_t;

typedef struct {
    const section_t *like; /* one of its course and component */
    const section_t *kept, *near;
    int32_t credits; /* as the student picked them */
    size_t from, to; /* its options */
    int32_t longest; /* the most minutes of class that any of them has */
    const option_t *chosen;
} slot_t;

typedef struct {
    const term_t *term;
    const student_t *student;
    const wish_t *wish;
    int64_t now;
    rule_set_t waived;
    mmpool_t *pool;
    problem_t **problems;

    preference_t preferences[PREFERENCES_MAX];
    rule_set_t undecided; /* rules that a timetable may break until it is whole */
    week_t fixed;         /* the seats that the student holds in other courses, and keeps */
    int32_t changed;      /* slots that can have nothing of `near` */
    bool cut_short;       /* there were too many options to take them all */
    size_t count, option_count;
    slot_t items[SLOTS_MAX];
    option_t *options;
} slots_t;

/* A change, with room for its picks. */
typedef struct {
    change_t change;
    pick_t add[SLOTS_MAX], drop[CHANGE_MAX_SECTIONS];
} slots_change_t;

/* What is wrong with the wish, as a static sentence; or NULL, with the preferences read. */
const char *wish_fault(const wish_t *wish, preference_t preferences[PREFERENCES_MAX]);

/* Lays the wish out. The members up to `preferences` must be set, and the rest zero.
 * Any verdict but DONE has appended its problems. */
MUST_CHECK verdict_t slots_prepare(slots_t *slots);

/* The change that takes the student to the options chosen so far, and its plan. */
void slots_plan(const slots_t *slots, slots_change_t *made, plan_t *plan);

#endif
