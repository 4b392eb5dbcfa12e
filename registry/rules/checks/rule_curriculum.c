/* What a course needs before it and beside it: prerequisites, corequisites, components and links.
 */
#include <string.h>

#include "registry/rules/grade.h"
#include "registry/rules/judge.h"
#include "registry/rules/requisite.h"
#include "registry/rules/trial.h"

/* A student's timetable as it is now, or as the plan would leave it. */
typedef struct {
    const plan_t *plan;
    bool after;
} timetable_t;

/* Whether the timetable has a section of the course and, if `like` is given, of its component. */
static bool takes(timetable_t timetable, const course_t *course, const section_t *like)
{
    const plan_t *plan = timetable.plan;
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &plan->student->enrollments, of_student) {
        const section_t *section = enrollment->section;
        if (section->course == course && (!like || section_same_component(section, like)) &&
            !(timetable.after && plan_drops(plan, section))) {
            return true;
        }
    }
    for (size_t i = 0; timetable.after && i < plan->add_count; i++) {
        const section_t *section = plan->add[i].section;
        if (section->course == course && (!like || section_same_component(section, like))) {
            return true;
        }
    }
    return false;
}

bool student_has_passed(const term_t *term, const student_t *student, const char *course,
                        int minimum)
{
    const completion_t *done = student_completion(student, course);
    return done && grade_counted(done->grade, term->settings->count_in_progress) >= minimum;
}

static bool has_passed(const void *context, const char *course, int minimum)
{
    const plan_t *plan = context;
    return student_has_passed(plan->term, plan->student, course, minimum);
}

static bool has_passed_or_takes(const void *context, const char *key, int minimum)
{
    const timetable_t *timetable = context;
    const course_t *course = index_find(&timetable->plan->term->courses, key);
    return (course && takes(*timetable, course, NULL)) || has_passed(timetable->plan, key, minimum);
}

void rule_prerequisite(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; i < plan->add_count; i++) {
        const section_t *section = plan->add[i].section;
        const char *needs = section_prerequisites(section->spec);
        if (!plan->add[i].held && !requisite_is_met(needs, has_passed, plan)) {
            trial_report(trial, section, NULL, MESSAGE(PREREQUISITE_UNMET, .needs = needs));
        }
    }
}

static bool has_corequisites(timetable_t timetable, const section_t *section)
{
    return requisite_is_met(section_corequisites(section->spec), has_passed_or_takes, &timetable);
}

/* Whether the plan would leave the timetable without the part's component. Beside a section that
 * is kept, only what the plan takes away counts. */
static bool lacks(const plan_t *plan, const section_t *part, bool kept)
{
    return !takes((timetable_t){plan, true}, part->course, part) &&
           (!kept || takes((timetable_t){plan, false}, part->course, part));
}

/* It is enough to have every component of one of the section's labels. */
static const section_t *missing_of_labels(const plan_t *plan, const section_t *section, bool kept)
{
    const section_t *missing = NULL;
    for (size_t i = 0; i < section->conditions->label_count; i++) {
        const member_t *part = section->conditions->labels[i]->parts;
        while (part && !lacks(plan, part->section, false)) {
            part = part->next;
        }
        if (!part) {
            return NULL;
        }
        for (; part && !missing; part = part->next) {
            missing = lacks(plan, part->section, kept) ? part->section : NULL;
        }
    }
    return missing;
}

/* A section of some component that the plan would leave `section` without, or NULL. */
static const section_t *missing_component(const plan_t *plan, const section_t *section, bool kept)
{
    const course_t *course = section->course;
    if (course->has_labels) {
        return missing_of_labels(plan, section, kept);
    }
    const section_t *other = course->has_components ? course->sections : NULL;
    for (const section_t *checked = section; other; other = other->next_of_course) {
        if (section_same_component(other, section) || section_same_component(other, checked)) {
            continue;
        }
        if (lacks(plan, other, kept)) {
            break;
        }
        checked = other;
    }
    return other;
}

const section_t *plan_missing_component(const plan_t *plan, const section_t *section)
{
    return missing_component(plan, section, false);
}

static void check_companions(trial_t *trial, const section_t *section, bool kept)
{
    const plan_t *plan = trial->plan;
    const section_spec_t *spec = section->spec;
    if (!has_corequisites((timetable_t){plan, true}, section) &&
        (!kept || has_corequisites((timetable_t){plan, false}, section))) {
        trial_report(trial, section, NULL,
                     MESSAGE(COREQUISITE_UNMET, .needs = section_corequisites(spec)));
    }
    const section_t *missing = missing_component(plan, section, kept);
    if (missing) {
        const char *component = missing->spec->component;
        trial_report(trial, section, NULL,
                     component[0] ? MESSAGE(COREQUISITE_COMPONENT, .component = component)
                                  : MESSAGE(COREQUISITE_LECTURE));
    }
}

typedef struct {
    const plan_t *plan;
    bool *found;
} drop_search_t;

static bool note_if_dropped(const void *context, const char *key, int minimum)
{
    (void)minimum;
    const drop_search_t *search = context;
    for (size_t i = 0; i < search->plan->drop_count; i++) {
        *search->found |= strcmp(search->plan->drop[i]->course->key, key) == 0;
    }
    return true;
}

/* Whether the plan drops from the section's course, or from one that its corequisites name. Only
 * then is a kept section checked, since each check reads the whole timetable. */
static bool may_lose_companion(const plan_t *plan, const section_t *section)
{
    bool found = false;
    for (size_t i = 0; i < plan->drop_count; i++) {
        found |= plan->drop[i]->course == section->course;
    }
    (void)requisite_is_met(section_corequisites(section->spec), note_if_dropped,
                           &(drop_search_t){plan, &found});
    return found;
}

void rule_corequisite(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; i < plan->add_count; i++) {
        if (!plan->add[i].held) {
            check_companions(trial, plan->add[i].section, false);
        }
    }
    const enrollment_t *held = plan->drop_count ? TAILQ_FIRST(&plan->student->enrollments) : NULL;
    for (; held; held = TAILQ_NEXT(held, of_student)) {
        if (may_lose_companion(plan, held->section) && !plan_drops(plan, held->section)) {
            check_companions(trial, held->section, true);
        }
    }
}

/* Two of one component are duplicates, and an orphan has been reported already. */
static bool is_apart(const term_t *term, const section_t *added, const section_t *other)
{
    (void)term;
    return added->course == other->course && !sections_combine(added, other) &&
           !section_same_component(added, other) && !added->conditions->orphaned;
}

static void report_apart(trial_t *trial, const section_t *added, const section_t *other)
{
    trial_report(trial, added, other, MESSAGE(LINK_APART));
}

void rule_link(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    bool has_labels = false;
    for (size_t i = 0; i < plan->add_count; i++) {
        const section_t *section = plan->add[i].section;
        has_labels |= section->course->has_labels;
        if (!plan->add[i].held && section->conditions->orphaned) {
            trial_report(trial, section, NULL, MESSAGE(LINK_ORPHAN));
        }
    }
    if (has_labels) {
        trial_check_pairs(trial, (pair_rule_t){is_apart, report_apart});
    }
}
