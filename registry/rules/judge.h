/* The rules for a change of timetable. Pure: they read the term and change nothing, so a loop can
 * run them on its own copy for a dry run. */
#ifndef REGISTRY_RULES_JUDGE_H
#define REGISTRY_RULES_JUDGE_H

#include "base/result.h"
#include "registry/model/term.h"
#include "registry/rules/plan.h"

/* The times that apply to one student; 0 where there is none. */
typedef struct {
    int64_t opens_at, closes_at, drops_until;
} student_times_t;

/* Judges the timetable that would result, passing over the `waived` rules and the student's
 * overrides. Appends every problem to `*problems`, in `pool`. */
MUST_CHECK verdict_t judge_change(const term_t *term, const student_t *student,
                                  const change_t *change, int64_t now, rule_set_t waived,
                                  mmpool_t *pool, problem_t **problems);

/* Why a waitlist entry cannot be made now, in the same form. */
MUST_CHECK verdict_t judge_waiter(const term_t *term, const waiter_t *waiter, int64_t now,
                                  mmpool_t *pool, problem_t **problems);

/* The same for a change that has been resolved. */
MUST_CHECK verdict_t plan_judge(const plan_t *plan, int64_t now, rule_set_t waived, mmpool_t *pool,
                                problem_t **problems);

/* Adds to the plan a section of each component that it lacks, so that it breaks none but the
 * `waived` rules. It prefers one that the plan would drop, then those with a free seat, in the
 * catalog's order. If none will do it returns false, with the plan as it was. */
bool plan_add_labs(plan_t *plan, int64_t now, rule_set_t waived);

/* plan_add_labs, which on failure says why, as plan_judge does, and leaves the plan of no use. */
MUST_CHECK verdict_t plan_judge_with_labs(plan_t *plan, int64_t now, rule_set_t waived,
                                          mmpool_t *pool, problem_t **problems);

/* A section of some component that `section` needs and the plan would leave it without, or NULL. */
const section_t *plan_missing_component(const plan_t *plan, const section_t *section);

/* The rules that plan_judge would find broken, without the cost of explaining them. */
rule_set_t plan_broken_rules(const plan_t *plan, int64_t now, rule_set_t waived);

/* The student's own times, or else the widest of their groups', or else the term's. */
student_times_t student_times(const term_t *term, const student_t *student);

/* The student's own credit limit, or else the term's, or UNSET. */
int32_t student_credit_limit(const term_t *term, const student_t *student);

/* Whether the student's grade for the course reaches `minimum`, as the term counts grades. */
bool student_has_passed(const term_t *term, const student_t *student, const char *course,
                        int minimum);

/* Whether the section's `allow` and `deny` let the student in. */
bool section_admits(const section_t *section, const student_t *student);

/* How many of the block's courses the student takes. */
int32_t student_block_count(const student_t *student, const block_t *block);

/* Whether that is less than its least. A block with no section that admits them is not theirs. */
bool student_is_short(const student_t *student, const block_t *block);

#endif
