#include "registry/rules/judge.h"

#include "registry/rules/trial.h"

#define AS_FUNCTION(name, code, topic, title) rule_##code,
static void (*const rules[RULE_COUNT])(trial_t *) = {RULE_MAP(AS_FUNCTION)};

static void apply_rules(trial_t *trial, rule_set_t waived)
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
    apply_rules(&trial, waived);
    if (trial.out_of_memory) {
        return VERDICT_FAILED;
    }
    return trial.broken ? VERDICT_REFUSED : VERDICT_DONE;
}

rule_set_t plan_broken_rules(const plan_t *plan, int64_t now, rule_set_t waived)
{
    trial_t trial = {.plan = plan, .now = now};
    apply_rules(&trial, waived);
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
