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

/* The rules that plan_judge would find broken, without the cost of explaining them. */
rule_set_t plan_broken_rules(const plan_t *plan, int64_t now, rule_set_t waived);

/* The student's own times, or else the widest of their groups', or else the term's. */
student_times_t student_times(const term_t *term, const student_t *student);

/* The student's own credit limit, or else the term's, or UNSET. */
int32_t student_credit_limit(const term_t *term, const student_t *student);

#endif
