#include "registry/rules/trial.h"

/* Without a bound, one refusal could explain every pair of a large change. */
#define CLASHES_SHOWN 8

bool trial_excuses(const trial_t *trial, const section_t *section)
{
    const student_t *student = trial->plan->student;
    const override_t *override = student_override(student, section, rule_name(trial->rule));
    return override && !override_is_used(student, override);
}

void trial_report(trial_t *trial, const section_t *section, const section_t *other,
                  message_t *message)
{
    if (trial_excuses(trial, section)) {
        return;
    }
    trial->broken |= trial->rule;
    if (!trial->pool) {
        return;
    }
    message->section = section->id;
    message->course = section->spec->course;
    if (other) {
        message->other = other->id;
        message->other_course = other->spec->course;
    }
    if (message->time) {
        message->zone = trial->plan->term->settings->timezone;
    }
    trial->out_of_memory |= problem_tell(trial->pool, trial->problems, VERDICT_REFUSED, trial->rule,
                                         message) == VERDICT_FAILED;
    /* So that the next problem need not walk the list to find its end. */
    while (*trial->problems) {
        trial->problems = &(*trial->problems)->next;
    }
}

/* Checks one new section against all else that the resulting timetable would hold. */
static void check_addition(trial_t *trial, pair_rule_t rule, size_t index)
{
    const plan_t *plan = trial->plan;
    const section_t *added = plan->add[index].section;
    int room = CLASHES_SHOWN;
    const enrollment_t *held = TAILQ_FIRST(&plan->student->enrollments);
    for (; held && room; held = TAILQ_NEXT(held, of_student)) {
        if (rule.clash(plan->term, added, held->section) && !plan_drops(plan, held->section)) {
            rule.report(trial, added, held->section);
            room--;
        }
    }
    for (size_t i = 0; i < index && room; i++) {
        const section_t *other = plan->add[i].section;
        if (!plan->add[i].held && rule.clash(plan->term, added, other) &&
            !trial_excuses(trial, other)) {
            rule.report(trial, added, other);
            room--;
        }
    }
}

void trial_check_pairs(trial_t *trial, pair_rule_t rule)
{
    for (size_t i = 0; i < trial->plan->add_count; i++) {
        if (!trial->plan->add[i].held) {
            check_addition(trial, rule, i);
        }
    }
}
