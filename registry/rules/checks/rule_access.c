/* Whether a student may register at all just now: times, deadlines and holds. */
#include "registry/rules/judge.h"
#include "registry/rules/trial.h"

static int64_t first_set(int64_t own, int64_t group, int64_t term)
{
    return own ? own : group ? group : term;
}

student_times_t student_times(const term_t *term, const student_t *student)
{
    const settings_t *settings = term->settings;
    int64_t opens_at = 0;
    int64_t closes_at = 0;
    for (size_t i = 0; i < settings->window_count; i++) {
        const window_t *window = &settings->windows[i];
        if (!student_in_group(student, window->group)) {
            continue;
        }
        if (window->opens_at && (!opens_at || window->opens_at < opens_at)) {
            opens_at = window->opens_at;
        }
        closes_at = window->closes_at > closes_at ? window->closes_at : closes_at;
    }
    closes_at = first_set(student->spec->closes_at, closes_at, settings->closes_at);
    return (student_times_t){
        .opens_at = first_set(student->spec->opens_at, opens_at, settings->opens_at),
        .closes_at = closes_at,
        .drops_until = settings->drop_deadline ? settings->drop_deadline : closes_at,
    };
}

static bool is_past(const trial_t *trial, int64_t deadline)
{
    return deadline && trial->now >= deadline;
}

/* Reports what stops every change, and returns whether anything does. */
static bool report_shut(trial_t *trial, const section_t *section, const student_times_t *times)
{
    if (!trial->plan->term->settings->open) {
        trial_report(trial, section, NULL, MESSAGE(NOT_OPEN_CLOSED));
    } else if (trial->now < times->opens_at) {
        trial_report(trial, section, NULL, MESSAGE(NOT_OPEN_EARLY, .time = times->opens_at));
    } else {
        return false;
    }
    return true;
}

static void check_adding(trial_t *trial, const section_t *section, const student_times_t *times)
{
    const term_t *term = trial->plan->term;
    if (term_lottery_pending(term) && term_lottery_covers(term, section)) {
        trial_report(trial, section, NULL, MESSAGE(NOT_OPEN_LOTTERY));
    } else if (!report_shut(trial, section, times) && is_past(trial, times->closes_at)) {
        trial_report(trial, section, NULL, MESSAGE(NOT_OPEN_LATE, .time = times->closes_at));
    }
}

/* A section's own drop deadline takes the place of the term's, and rule_deadline keeps it. After
 * the term's, students may withdraw only where a deadline for that has been set. */
static void check_leaving(trial_t *trial, const section_t *section, const student_times_t *times)
{
    const conditions_t *own = section->conditions;
    if (report_shut(trial, section, times) || own->drops_until ||
        !is_past(trial, times->drops_until) || (trial->plan->withdraws && own->withdrawals_until)) {
        return;
    }
    trial_report(trial, section, NULL,
                 trial->now < own->withdrawals_until
                     ? MESSAGE(NOT_OPEN_WITHDRAW_ONLY, .time = times->drops_until)
                     : MESSAGE(NOT_OPEN_LATE_DROP, .time = times->drops_until));
}

/* A lab's deadline may be later than its lecture's, and they can only be left together. */
static bool could_drop_all(const trial_t *trial, const student_times_t *times)
{
    for (size_t i = 0; i < trial->plan->drop_count; i++) {
        int64_t own = trial->plan->drop[i]->conditions->drops_until;
        if (is_past(trial, own ? own : times->drops_until)) {
            return false;
        }
    }
    return true;
}

void rule_not_open(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    student_times_t times = student_times(plan->term, plan->student);
    for (size_t i = 0; i < plan->add_count; i++) {
        check_adding(trial, plan->add[i].section, &times);
    }
    bool too_early = plan->withdraws && could_drop_all(trial, &times);
    for (size_t i = 0; i < plan->drop_count; i++) {
        if (!too_early) {
            check_leaving(trial, plan->drop[i], &times);
        } else if (!report_shut(trial, plan->drop[i], &times)) {
            trial_report(trial, plan->drop[i], NULL, MESSAGE(NOT_OPEN_EARLY_WITHDRAWAL));
        }
    }
}

void rule_deadline(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; i < plan->add_count; i++) {
        const section_t *section = plan->add[i].section;
        int64_t deadline = section->conditions->adds_until;
        if (is_past(trial, deadline)) {
            trial_report(trial, section, NULL, MESSAGE(DEADLINE_ADD, .time = deadline));
        }
    }
    for (size_t i = 0; i < plan->drop_count; i++) {
        const conditions_t *own = plan->drop[i]->conditions;
        bool too_late_to_drop = !plan->withdraws && is_past(trial, own->drops_until);
        if ((plan->withdraws || too_late_to_drop) && is_past(trial, own->withdrawals_until)) {
            trial_report(trial, plan->drop[i], NULL,
                         MESSAGE(DEADLINE_WITHDRAW, .time = own->withdrawals_until));
        } else if (too_late_to_drop) {
            trial_report(trial, plan->drop[i], NULL,
                         MESSAGE(DEADLINE_DROP, .time = own->drops_until));
        }
    }
}

void rule_hold(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    const student_spec_t *spec = plan->student->spec;
    for (size_t i = 0; i < plan->add_count; i++) {
        const section_t *section = plan->add[i].section;
        if (spec->hold[0]) {
            trial_report(trial, section, NULL, MESSAGE(HOLD_PLACED, .reason = spec->hold));
        }
        for (size_t j = 0; j < spec->named_hold_count; j++) {
            const hold_t *hold = &spec->named_holds[j];
            trial_report(trial, section, NULL,
                         MESSAGE(HOLD_NAMED, .office = hold->name, .reason = hold->reason));
        }
    }
}
