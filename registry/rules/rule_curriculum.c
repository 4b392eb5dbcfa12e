/* What a course needs before it and beside it: prerequisites, corequisites and components. */
#include "registry/rules/grade.h"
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

static bool has_passed(const void *student, const char *course, int minimum)
{
    const completion_t *done = student_completion(student, course);
    return done && grade_points(done->grade) >= minimum;
}

static bool has_passed_or_takes(const void *context, const char *key, int minimum)
{
    const timetable_t *timetable = context;
    const course_t *course = index_find(&timetable->plan->term->courses, key);
    return (course && takes(*timetable, course, NULL)) ||
           has_passed(timetable->plan->student, key, minimum);
}

void rule_prerequisite(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; i < plan->add_count; i++) {
        const section_t *section = plan->add[i].section;
        const char *needs = section->spec->prerequisites;
        if (!plan->add[i].held && !requisite_is_met(needs, has_passed, plan->student)) {
            trial_report(trial, section, NULL, "To take %s you must first have passed %s.",
                         section->spec->course, needs);
        }
    }
}

static bool has_corequisites(timetable_t timetable, const section_t *section)
{
    return requisite_is_met(section->spec->corequisites, has_passed_or_takes, &timetable);
}

/* A section of some component that the plan would leave `section` without, or NULL. For a section
 * that is kept, only what the plan takes away counts. */
static const section_t *missing_component(const plan_t *plan, const section_t *section, bool kept)
{
    const course_t *course = section->course;
    const section_t *other = course->has_components ? course->sections : NULL;
    for (; other; other = other->next_of_course) {
        if (!takes((timetable_t){plan, true}, course, other) &&
            (!kept || takes((timetable_t){plan, false}, course, other))) {
            break;
        }
    }
    return other;
}

static void check_companions(trial_t *trial, const section_t *section, bool kept)
{
    const plan_t *plan = trial->plan;
    const section_spec_t *spec = section->spec;
    if (!has_corequisites((timetable_t){plan, true}, section) &&
        (!kept || has_corequisites((timetable_t){plan, false}, section))) {
        trial_report(trial, section, NULL, "%s must be taken together with %s.", spec->course,
                     spec->corequisites);
    }
    const section_t *missing = missing_component(plan, section, kept);
    if (missing) {
        const char *component = missing->spec->component;
        trial_report(trial, section, NULL,
                     "%s also needs a %s section. Add and drop its sections together.",
                     spec->course, component[0] ? component : "lecture");
    }
}

void rule_corequisite(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; i < plan->add_count; i++) {
        if (!plan->add[i].held) {
            check_companions(trial, plan->add[i].section, false);
        }
    }
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &plan->student->enrollments, of_student) {
        if (plan->drop_count && !plan_drops(plan, enrollment->section)) {
            check_companions(trial, enrollment->section, true);
        }
    }
}
