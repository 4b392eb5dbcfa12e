/* Judging a waitlist entry, which may leave its labs to be chosen when its turn comes. */
#include "registry/rules/judge.h"

/* Enough for a course with a hundred labs and a hundred tutorials, since only the sections that
 * fit so far are gone into. */
#define STEPS_MAX 2000

typedef enum {
    RANK_HELD, /* the plan would drop it, and keeping it takes nobody's seat */
    RANK_FREE,
    RANK_FULL,
    RANK_COUNT,
} rank_t;

typedef struct {
    plan_t *plan;
    int64_t now;
    rule_set_t waived;
    int steps;
} search_t;

static rank_t rank_of(const plan_t *plan, const section_t *section)
{
    if (plan_drops(plan, section)) {
        return RANK_HELD;
    }
    return section_free_seats(section) > 0 ? RANK_FREE : RANK_FULL;
}

static bool complete(search_t *search);

static bool complete_by_keeping(search_t *search, const section_t *section)
{
    plan_t *plan = search->plan;
    size_t at = 0;
    while (plan->drop[at] != section) {
        at++;
    }
    plan->drop[at] = plan->drop[--plan->drop_count];
    if (complete(search)) {
        return true;
    }
    plan->drop[plan->drop_count++] = plan->drop[at];
    plan->drop[at] = section;
    return false;
}

static bool complete_by_adding(search_t *search, const section_t *section)
{
    plan_t *plan = search->plan;
    if (plan->add_count == CHANGE_MAX_SECTIONS) {
        return false;
    }
    plan->add[plan->add_count++] =
        (addition_t){section, section_lowest_credits(section->spec), NULL};
    if (complete(search)) {
        return true;
    }
    plan->add_count--;
    return false;
}

static bool complete(search_t *search)
{
    const plan_t *plan = search->plan;
    if (search->steps++ >= STEPS_MAX ||
        plan_broken_rules(plan, search->now, search->waived | RULE_COREQUISITE)) {
        return false;
    }
    const section_t *missing = NULL;
    for (size_t i = 0; i < plan->add_count && !missing; i++) {
        missing = plan_missing_component(plan, plan->add[i].section);
    }
    if (!missing) {
        return !plan_broken_rules(plan, search->now, search->waived | ~RULE_COREQUISITE);
    }
    for (rank_t rank = 0; rank < RANK_COUNT; rank++) {
        for (const section_t *lab = missing->course->sections; lab; lab = lab->next_of_course) {
            if (section_same_component(lab, missing) && rank_of(plan, lab) == rank &&
                (rank == RANK_HELD ? complete_by_keeping : complete_by_adding)(search, lab)) {
                return true;
            }
        }
    }
    return false;
}

bool plan_add_labs(plan_t *plan, int64_t now, rule_set_t waived)
{
    return complete(&(search_t){.plan = plan, .now = now, .waived = waived});
}

verdict_t plan_judge_with_labs(plan_t *plan, int64_t now, rule_set_t waived, mmpool_t *pool,
                               problem_t **problems)
{
    if (plan_add_labs(plan, now, waived)) {
        return VERDICT_DONE;
    }
    if (plan_add_labs(plan, now, waived | RULES_SEATS | RULE_COREQUISITE)) {
        return plan_judge(plan, now, waived, pool, problems);
    }
    verdict_t verdict = plan_judge(plan, now, waived | RULE_COREQUISITE, pool, problems);
    const section_t *section = plan->add_count ? plan->add[0].section : NULL;
    if (verdict || !section) {
        return verdict;
    }
    return problem_tell(
        pool, problems, VERDICT_REFUSED, RULE_COREQUISITE,
        MESSAGE(COREQUISITE_NONE_FITS, .section = section->id, .course = section->spec->course));
}

verdict_t judge_waiter(const term_t *term, const waiter_t *waiter, int64_t now, mmpool_t *pool,
                       problem_t **problems)
{
    plan_t plan;
    plan_resolve(&plan, term, waiter->student, waiter->change);
    return waiter->any_lab ? plan_judge_with_labs(&plan, now, 0, pool, problems)
                           : plan_judge(&plan, now, 0, pool, problems);
}
