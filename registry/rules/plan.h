/* A plan is a change resolved against one student's timetable: only what would really differ.
 * It points into the term, and is good until the student's enrolments change. */
#ifndef REGISTRY_RULES_PLAN_H
#define REGISTRY_RULES_PLAN_H

#include "base/result.h"
#include "registry/rules/draft.h"

typedef struct {
    const section_t *section;
    int32_t credits;
    const enrollment_t *held; /* not NULL if only the credits change */
} addition_t;

/* What the seat rules have counted, kept so that judging many plans reads each roster once. Start
 * from zero, use it for one term at one time, and end with tallies_clear. */
typedef struct {
    index_t of_ring;
    size_t effort; /* enrolments counted */
} tallies_t;

/* Frees what the tallies hold. */
void tallies_clear(tallies_t *tallies);

typedef struct {
    const term_t *term;
    const student_t *student;
    bool lapsed;    /* a section to add has been cancelled, so the plan must not be carried out */
    bool withdraws; /* each drop leaves a W; false, unless the caller sets it */
    bool any_lab;   /* for plan_defer: see WAIT_ANY_LAB; likewise */
    size_t add_count, drop_count;
    addition_t add[CHANGE_MAX_SECTIONS];
    const section_t *drop[CHANGE_MAX_SECTIONS];
    tallies_t *tallies; /* NULL, unless the caller sets it after plan_resolve */
} plan_t;

/* Whether a student may take the section for this many credits. */
bool section_offers_credits(const section_spec_t *spec, int32_t credits);

/* What the section is worth unless the student picks more. */
int32_t section_lowest_credits(const section_spec_t *spec);

/* Whether a request names only sections that exist, with credits that they offer, and none on
 * both sides. Appends the problem if not. */
MUST_CHECK verdict_t change_check(const term_t *term, const change_t *change, mmpool_t *pool,
                                  problem_t **problems);

/* Resolves a change that passed change_check, now or when it was stored. Credits no longer offered
 * become the lowest. Only a stored change can have lapsed. */
void plan_resolve(plan_t *plan, const term_t *term, const student_t *student,
                  const change_t *change);

/* Whether the plan drops the section. */
bool plan_drops(const plan_t *plan, const section_t *section);

/* Whether the section's queue is at its capacity, and the student is not in it. */
bool queue_is_shut_to(const section_t *section, const student_t *student);

/* Emits the drops, then the enrolments, then the end of any waitlist entry that they fulfil and of
 * any override that was for a seat now given up. */
MUST_CHECK verdict_t plan_carry_out(const plan_t *plan, draft_t *draft);

/* Leaves the student a notice of each section that the plan drops or adds. */
MUST_CHECK verdict_t plan_notify(const plan_t *plan, draft_t *draft, message_id_t dropped,
                                 message_id_t added);

/* Emits a waitlist entry for the sections that the plan adds and the student does not hold. It
 * drops those of `drop` that the student holds when it is made, which need not be the plan's.
 * If the student has an entry for any of them, it is amended, and there must be no second. */
MUST_CHECK verdict_t plan_defer(const plan_t *plan, const pick_t *drop, size_t drop_count,
                                draft_t *draft);

/* Emits the end of a waitlist entry. */
MUST_CHECK verdict_t waiter_remove(const waiter_t *waiter, draft_t *draft);

#endif
