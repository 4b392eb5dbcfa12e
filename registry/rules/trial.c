#include "registry/rules/trial.h"

bool trial_excuses(const trial_t *trial, const section_t *section)
{
    return student_override(trial->plan->student, section, rule_name(trial->rule)) != NULL;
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
