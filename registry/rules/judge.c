#include "registry/rules/judge.h"

#include "registry/rules/trial.h"

/* In the order of rule_t, which is also the order in which problems are listed. */
static void (*const rules[RULE_COUNT])(trial_t *) = {
    rule_not_open,     rule_hold,         rule_duplicate_course,
    rule_prerequisite, rule_corequisite,  rule_time_conflict,
    rule_credit_limit, rule_section_full, rule_reserved,
};

bool trial_excuses(const trial_t *trial, const section_t *section)
{
    return student_override(trial->plan->student, section, rule_name(trial->rule)) != NULL;
}

void trial_report(trial_t *trial, const section_t *section, const section_t *other,
                  const char *format, ...)
{
    if (trial_excuses(trial, section)) {
        return;
    }
    trial->broken |= trial->rule;
    if (trial->pool) {
        problem_t problem = {
            .rule = trial->rule, .section = section->id, .other = other ? other->id : NULL};
        va_list arguments;
        va_start(arguments, format);
        trial->out_of_memory |= problem_vadd(trial->pool, trial->problems, VERDICT_REFUSED, problem,
                                             format, arguments) == VERDICT_FAILED;
        va_end(arguments);
        /* So that the next problem need not walk the list to find its end. */
        while (*trial->problems) {
            trial->problems = &(*trial->problems)->next;
        }
    }
}

static void hold_trial(trial_t *trial, rule_set_t waived)
{
    for (int bit = 0; bit < RULE_COUNT; bit++) {
        trial->rule = (rule_t)(1 << bit);
        if (!(waived & trial->rule)) {
            rules[bit](trial);
        }
    }
}

verdict_t plan_judge(const plan_t *plan, int64_t now, rule_set_t waived, mmpool_t *pool,
                     problem_t **problems)
{
    trial_t trial = {.plan = plan, .now = now, .pool = pool, .problems = problems};
    hold_trial(&trial, waived);
    if (trial.out_of_memory) {
        return VERDICT_FAILED;
    }
    return trial.broken ? VERDICT_REFUSED : VERDICT_DONE;
}

rule_set_t plan_broken_rules(const plan_t *plan, int64_t now, rule_set_t waived)
{
    trial_t trial = {.plan = plan, .now = now};
    hold_trial(&trial, waived);
    return trial.broken;
}

verdict_t judge_change(const term_t *term, const student_t *student, const change_t *change,
                       int64_t now, rule_set_t waived, mmpool_t *pool, problem_t **problems)
{
    verdict_t verdict = change_check(term, change, pool, problems);
    if (verdict != VERDICT_DONE) {
        return verdict;
    }
    plan_t plan;
    plan_resolve(&plan, term, student, change);
    return plan_judge(&plan, now, waived, pool, problems);
}

verdict_t judge_waiter(const term_t *term, const waiter_t *waiter, int64_t now, mmpool_t *pool,
                       problem_t **problems)
{
    plan_t plan;
    plan_resolve(&plan, term, waiter->student, waiter->change);
    return plan_judge(&plan, now, 0, pool, problems);
}
