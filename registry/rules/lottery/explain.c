#include "registry/rules/lottery/explain.h"

#include "registry/rules/judge.h"
#include "registry/rules/lottery/choice.h"

static int say(const explaining_t *to, problem_t **said, const message_t *message)
{
    return problem_tell(to->pool, said, VERDICT_DONE, RULE_NONE, message) ? -1 : 0;
}

static int judge(const explaining_t *to, const plan_t *plan, rule_set_t rules, problem_t **said)
{
    return plan_judge(plan, to->now, ~rules, to->pool, said) == VERDICT_FAILED ? -1 : 0;
}

/* A corequisite may come from a better choice, which the draw reaches first. */
static bool better_choices_help(const explaining_t *to, const plan_t *plan, size_t index)
{
    pick_t picks[CHANGE_MAX_SECTIONS];
    change_t together = {.add = picks};
    for (size_t i = index + 1; i-- > 0;) {
        const change_t *change = &to->student->ballot->choices[i].change;
        for (size_t j = 0; j < change->add_count && together.add_count < CHANGE_MAX_SECTIONS; j++) {
            const section_t *section = term_section(to->term, change->add[j].section);
            bool other_course = section != NULL;
            for (size_t k = 0; k < plan->add_count && other_course; k++) {
                other_course = plan->add[k].section->course != section->course;
            }
            if (i == index || other_course) {
                picks[together.add_count++] = change->add[j];
            }
        }
    }
    plan_t all;
    problem_t *problem = NULL;
    plan_resolve(&all, to->term, to->student, &together);
    if (judge(to, &all, RULE_COREQUISITE, &problem) < 0) {
        return false;
    }
    const choice_t *choice = &to->student->ballot->choices[index];
    while (problem && !choice_has(choice, term_section(to->term, problem->section))) {
        problem = problem->next;
    }
    return !problem;
}

static int explain_cost(const explaining_t *to, const plan_t *plan, problem_t **said)
{
    const ballot_t *ballot = to->student->ballot;
    int32_t turns = choice_turns(plan);
    int32_t credits = 0;
    for (size_t i = 0; i < plan->add_count; i++) {
        credits += plan->add[i].credits;
    }
    if ((ballot->max_courses != UNSET && turns > ballot->max_courses) ||
        (ballot->max_credits != UNSET && credits > ballot->max_credits)) {
        return say(to, said, MESSAGE(CHOICE_TOO_MUCH));
    }
    bool is_charged = to->term->lottery.spec->method == LOTTERY_METHOD;
    return turns > 1 && is_charged ? say(to, said, MESSAGE(CHOICE_TURNS, .limit = turns)) : 0;
}

int explain_choice(const explaining_t *to, size_t index, problem_t **said)
{
    plan_t plan;
    plan_resolve(&plan, to->term, to->student, &to->student->ballot->choices[index].change);
    if (plan.lapsed || !plan.add_count) {
        return say(to, said, plan.lapsed ? MESSAGE(CHOICE_CANCELLED) : MESSAGE(CHOICE_HELD));
    }
    if (!choice_is_inside(&plan)) {
        return say(to, said, MESSAGE(CHOICE_OUTSIDE));
    }
    rule_set_t broken = plan_broken_rules(&plan, to->now, RULES_TIMING);
    if (broken & RULE_COREQUISITE && better_choices_help(to, &plan, index)) {
        broken &= ~(rule_set_t)RULE_COREQUISITE;
    }
    if (broken & ~RULES_SEATS) {
        return judge(to, &plan, broken & ~RULES_SEATS, said);
    }
    if (broken && say(to, said, MESSAGE(CHOICE_NO_SEAT)) < 0) {
        return -1;
    }
    return explain_cost(to, &plan, said);
}

/* A receipt keeps only the names of rules, so the words are today's, or else the rule's advice. */
static int explain_rules(const explaining_t *to, size_t index, rule_set_t rules, problem_t **said)
{
    plan_t plan;
    plan_resolve(&plan, to->term, to->student, &to->student->ballot->choices[index].change);
    rule_set_t still = plan.lapsed ? 0 : plan_broken_rules(&plan, to->now, ~rules);
    int status = judge(to, &plan, still, said);
    for (int bit = 0; bit < RULE_COUNT && status == 0; bit++) {
        if (rules & ~still & rule_table[bit].bit) {
            status = say(to, said, &(message_t){.id = rule_table[bit].advice});
        }
    }
    return status;
}

int explain_result(const explaining_t *to, const receipt_t *receipt, size_t index, problem_t **said)
{
    static const message_id_t fates[FATE_COUNT] = {
        [FATE_OPEN] = MESSAGE_CHOICE_REFUSED,
        [FATE_WON] = MESSAGE_CHOICE_WON,
        [FATE_WAITLISTED] = MESSAGE_CHOICE_WAITLISTED,
        [FATE_MISSED] = MESSAGE_CHOICE_MISSED,
        [FATE_REFUSED] = MESSAGE_CHOICE_REFUSED,
        [FATE_HELD] = MESSAGE_CHOICE_HELD,
        [FATE_CANCELLED] = MESSAGE_CHOICE_CANCELLED,
        [FATE_OUTSIDE] = MESSAGE_CHOICE_OUTSIDE,
        [FATE_ALTERNATIVE] = MESSAGE_CHOICE_ALTERNATIVE,
        [FATE_ENOUGH] = MESSAGE_CHOICE_TOO_MUCH,
        [FATE_PLACED] = MESSAGE_CHOICE_PLACED,
    };
    const result_t *result = &receipt->results[index];
    int status = say(to, said, &(message_t){.id = fates[result->fate], .turn = result->turn});
    if (status < 0 || result->fate == FATE_PLACED) {
        return status;
    }
    if (result->fate == FATE_REFUSED) {
        status = explain_rules(to, index, result->rules, said);
    } else if (result->rules & RULE_RESERVED) {
        status = say(to, said, MESSAGE(CHOICE_RESERVED));
    }
    if (status < 0 || !result->section) {
        return status;
    }
    message_id_t filled = result->filled ? MESSAGE_CHOICE_FILLED : MESSAGE_CHOICE_WAS_FULL;
    return say(to, said,
               &(message_t){.id = filled, .section = result->section->id, .turn = result->filled});
}
