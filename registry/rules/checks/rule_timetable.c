/* Whether sections fit in one timetable: duplicates, conflicts and the credit limit. Only what the
 * plan brings in is judged, so a clash that a registrar caused blocks no other change. */
#include "registry/rules/judge.h"
#include "registry/rules/meetings.h"
#include "registry/rules/trial.h"

static bool is_same_part(const section_t *a, const section_t *b)
{
    return a->course == b->course && section_same_component(a, b);
}

static bool is_duplicate(const term_t *term, const section_t *added, const section_t *other)
{
    (void)term;
    return is_same_part(added, other) || sections_share_seats(added, other);
}

static void report_duplicate(trial_t *trial, const section_t *added, const section_t *other)
{
    trial_report(trial, added, other,
                 is_same_part(added, other) ? MESSAGE(DUPLICATE_COURSE_SAME)
                                            : MESSAGE(DUPLICATE_COURSE_CROSSLISTED));
}

void rule_duplicate_course(trial_t *trial)
{
    trial_check_pairs(trial, (pair_rule_t){is_duplicate, report_duplicate});
}

static bool is_conflict(const term_t *term, const section_t *added, const section_t *other)
{
    return sections_collide(added->spec, other->spec, term->settings->first_day);
}

static void report_conflict(trial_t *trial, const section_t *added, const section_t *other)
{
    trial_report(trial, added, other, MESSAGE(TIME_CONFLICT_OVERLAP));
}

void rule_time_conflict(trial_t *trial)
{
    trial_check_pairs(trial, (pair_rule_t){is_conflict, report_conflict});
}

int32_t student_credit_limit(const term_t *term, const student_t *student)
{
    int32_t own = student->spec->max_credits;
    return own != UNSET ? own : term->settings->max_credits;
}

static int32_t credits_gained(const addition_t *addition)
{
    return addition->credits - (addition->held ? addition->held->credits : 0);
}

void rule_credit_limit(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    int32_t limit = student_credit_limit(plan->term, plan->student);
    if (limit == UNSET) {
        return;
    }
    int32_t total = plan->student->credits;
    for (size_t i = 0; i < plan->drop_count; i++) {
        total -= student_enrollment(plan->student, plan->drop[i])->credits;
    }
    for (size_t i = 0; i < plan->add_count; i++) {
        total += credits_gained(&plan->add[i]);
    }
    if (total <= plan->student->credits) {
        return;
    }
    /* Overrides account for their sections first. The last of the others take the blame. */
    int32_t excess = total - limit;
    for (size_t i = 0; i < plan->add_count; i++) {
        int32_t gained = credits_gained(&plan->add[i]);
        excess -= gained > 0 && trial_excuses(trial, plan->add[i].section) ? gained : 0;
    }
    for (size_t i = plan->add_count; i-- > 0 && excess > 0;) {
        const section_t *section = plan->add[i].section;
        int32_t gained = credits_gained(&plan->add[i]);
        if (gained > 0 && !trial_excuses(trial, section)) {
            trial_report(trial, section, NULL,
                         MESSAGE(CREDIT_LIMIT_EXCEEDED, .credits = total, .max_credits = limit));
            excess -= gained;
        }
    }
}
