/* Whether a student may register at all just now: times and holds. */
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

static void check_open(trial_t *trial, const section_t *section, const student_times_t *times,
                       bool adding)
{
    const term_t *term = trial->plan->term;
    if (adding && term_lottery_pending(term)) {
        trial_report(trial, section, NULL, MESSAGE(NOT_OPEN_LOTTERY));
    } else if (!term->settings->open) {
        trial_report(trial, section, NULL, MESSAGE(NOT_OPEN_CLOSED));
    } else if (trial->now < times->opens_at) {
        trial_report(trial, section, NULL, MESSAGE(NOT_OPEN_EARLY, .time = times->opens_at));
    } else if (adding && times->closes_at && trial->now >= times->closes_at) {
        trial_report(trial, section, NULL, MESSAGE(NOT_OPEN_LATE, .time = times->closes_at));
    } else if (!adding && times->drops_until && trial->now >= times->drops_until) {
        trial_report(trial, section, NULL, MESSAGE(NOT_OPEN_LATE_DROP, .time = times->drops_until));
    }
}

void rule_not_open(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    student_times_t times = student_times(plan->term, plan->student);
    for (size_t i = 0; i < plan->add_count; i++) {
        check_open(trial, plan->add[i].section, &times, true);
    }
    for (size_t i = 0; i < plan->drop_count; i++) {
        check_open(trial, plan->drop[i], &times, false);
    }
}

void rule_hold(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    const char *hold = plan->student->spec->hold;
    for (size_t i = 0; i < plan->add_count && hold[0]; i++) {
        trial_report(trial, plan->add[i].section, NULL, MESSAGE(HOLD_PLACED, .reason = hold));
    }
}
