/* Whether sections fit in one timetable: duplicates, conflicts and the credit limit. Only what the
 * plan brings in is judged, so a clash that a registrar caused blocks no other change. */
#include "registry/rules/judge.h"
#include "registry/rules/meetings.h"
#include "registry/rules/trial.h"

typedef void pair_check_t(trial_t *trial, const section_t *added, const section_t *other);

/* Checks each new section against all else that the resulting timetable would hold. */
static void check_pairs(trial_t *trial, pair_check_t *check)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; i < plan->add_count; i++) {
        if (plan->add[i].held) {
            continue;
        }
        const enrollment_t *enrollment;
        TAILQ_FOREACH (enrollment, &plan->student->enrollments, of_student) {
            if (!plan_drops(plan, enrollment->section)) {
                check(trial, plan->add[i].section, enrollment->section);
            }
        }
        for (size_t j = 0; j < i; j++) {
            if (!plan->add[j].held && !trial_excuses(trial, plan->add[j].section)) {
                check(trial, plan->add[i].section, plan->add[j].section);
            }
        }
    }
}

static void check_duplicate(trial_t *trial, const section_t *added, const section_t *other)
{
    if (added->course == other->course && section_same_component(added, other)) {
        trial_report(trial, added, other, "Sections %s and %s are both %s. Keep only one of them.",
                     added->id, other->id, added->spec->course);
    } else if (sections_share_seats(added, other)) {
        trial_report(trial, added, other,
                     "%s (section %s) is the same class as %s (section %s). Keep only one of them.",
                     added->spec->course, added->id, other->spec->course, other->id);
    }
}

void rule_duplicate_course(trial_t *trial)
{
    check_pairs(trial, check_duplicate);
}

static void check_conflict(trial_t *trial, const section_t *added, const section_t *other)
{
    if (sections_collide(added->spec, other->spec, trial->plan->term->settings->first_day)) {
        trial_report(trial, added, other,
                     "%s (section %s) meets at the same time as %s (section %s).",
                     added->spec->course, added->id, other->spec->course, other->id);
    }
}

void rule_time_conflict(trial_t *trial)
{
    check_pairs(trial, check_conflict);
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
                         "With %s you would have %g credits, and your limit is %g.",
                         section->spec->course, total / 100.0, limit / 100.0);
            excess -= gained;
        }
    }
}
