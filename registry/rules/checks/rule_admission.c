/* Who may take a section: groups, consent, what they have taken, and blocks of electives. */
#include <string.h>

#include "registry/rules/grade.h"
#include "registry/rules/judge.h"
#include "registry/rules/trial.h"

bool section_admits(const section_t *section, const student_t *student)
{
    const conditions_t *conditions = section->conditions;
    return (!conditions->allow || audience_includes(conditions->allow, student->spec)) &&
           !(conditions->deny && audience_includes(conditions->deny, student->spec));
}

void rule_restricted(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; i < plan->add_count; i++) {
        const section_t *section = plan->add[i].section;
        if (plan->add[i].held || section_admits(section, plan->student)) {
            continue;
        }
        const audience_t *deny = section->conditions->deny;
        trial_report(trial, section, NULL,
                     deny && audience_includes(deny, plan->student->spec)
                         ? MESSAGE(RESTRICTED_DENY, .group = section->spec->deny)
                         : MESSAGE(RESTRICTED_ALLOW, .group = section->spec->allow));
    }
}

void rule_consent(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; i < plan->add_count; i++) {
        const section_t *section = plan->add[i].section;
        if (plan->add[i].held || !section->spec->consent) {
            continue;
        }
        const mark_t *request = marks_find(plan->student->requests, section);
        message_id_t id = MESSAGE_CONSENT_NEEDED;
        if (request) {
            bool asked = request->event.kind == EVENT_CONSENT_ASKED;
            id = asked ? MESSAGE_CONSENT_PENDING : MESSAGE_CONSENT_DECLINED;
        }
        trial_report(trial, section, NULL, &(message_t){.id = id});
    }
}

/* A course that is in the timetable was let in already, and a lab goes by its lecture. */
static bool may_repeat(const plan_t *plan, const course_t *course)
{
    for (size_t i = 0; i < plan->add_count; i++) {
        const section_t *section = plan->add[i].section;
        if (section->course == course && section->spec->repeatable) {
            return true;
        }
    }
    const enrollment_t *held;
    TAILQ_FOREACH (held, &plan->student->enrollments, of_student) {
        if (held->section->course == course && !plan_drops(plan, held->section)) {
            return true;
        }
    }
    return false;
}

void rule_retake(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; plan->term->settings->refuse_retakes && i < plan->add_count; i++) {
        const section_t *section = plan->add[i].section;
        const completion_t *done = student_completion(plan->student, section->course->key);
        if (done && grade_points(done->grade) > 0 && !may_repeat(plan, section->course)) {
            trial_report(trial, section, NULL, MESSAGE(RETAKE_PASSED));
        }
    }
}

static bool excludes(const section_t *section, const section_t *other)
{
    const conditions_t *conditions = section->conditions;
    for (size_t i = 0; i < conditions->antirequisite_count; i++) {
        if (strcmp(conditions->antirequisites[i], other->course->key) == 0) {
            return true;
        }
    }
    return false;
}

/* Either may name the other, or the order of adding them would decide. */
static bool is_excluded(const term_t *term, const section_t *added, const section_t *other)
{
    (void)term;
    return excludes(added, other) || excludes(other, added);
}

static void report_excluded(trial_t *trial, const section_t *added, const section_t *other)
{
    trial_report(trial, added, other, MESSAGE(ANTIREQUISITE_TAKEN));
}

void rule_antirequisite(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; i < plan->add_count; i++) {
        const conditions_t *conditions = plan->add[i].section->conditions;
        for (size_t j = 0; j < conditions->antirequisite_count && !plan->add[i].held; j++) {
            const completion_t *done =
                student_completion(plan->student, conditions->antirequisites[j]);
            if (done && grade_counted(done->grade, plan->term->settings->count_in_progress) > 0) {
                trial_report(trial, plan->add[i].section, NULL,
                             MESSAGE(ANTIREQUISITE_PASSED, .other_course = done->course));
                break;
            }
        }
    }
    trial_check_pairs(trial, (pair_rule_t){is_excluded, report_excluded});
}

/* Whether the plan keeps a section of the course in the block, among the enrolments before `end`,
 * which may be NULL. */
static bool keeps_in_block(const plan_t *plan, const section_t *like, const enrollment_t *end)
{
    const enrollment_t *held = TAILQ_FIRST(&plan->student->enrollments);
    for (; held != end; held = TAILQ_NEXT(held, of_student)) {
        const section_t *section = held->section;
        if (section->course == like->course &&
            section->conditions->block == like->conditions->block && !plan_drops(plan, section)) {
            return true;
        }
    }
    return false;
}

/* A lecture and its lab count once. */
static int32_t courses_kept(const plan_t *plan, const block_t *block)
{
    int32_t count = 0;
    const enrollment_t *held;
    TAILQ_FOREACH (held, &plan->student->enrollments, of_student) {
        count += held->section->conditions->block == block && !plan_drops(plan, held->section) &&
                 !keeps_in_block(plan, held->section, held);
    }
    return count;
}

int32_t student_block_count(const student_t *student, const block_t *block)
{
    plan_t unchanged;
    unchanged.student = student;
    unchanged.drop_count = 0;
    return courses_kept(&unchanged, block);
}

bool student_is_short(const student_t *student, const block_t *block)
{
    if (block->spec.least <= 0 || student_block_count(student, block) >= block->spec.least) {
        return false;
    }
    const member_t *member = block->members;
    while (member && !section_admits(member->section, student)) {
        member = member->next;
    }
    return member != NULL;
}

/* Whether the addition is the first of a course that the block would otherwise lack. */
static bool brings_course(const plan_t *plan, size_t index, const block_t *block)
{
    const section_t *section = plan->add[index].section;
    bool brings = section->conditions->block == block && !keeps_in_block(plan, section, NULL);
    for (size_t i = 0; i < index && brings; i++) {
        const section_t *other = plan->add[i].section;
        brings = other->course != section->course || other->conditions->block != block;
    }
    return brings;
}

void rule_block(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; i < plan->add_count; i++) {
        const block_t *block = plan->add[i].section->conditions->block;
        if (!block || block->spec.most == UNSET || !brings_course(plan, i, block)) {
            continue;
        }
        /* As with credits, overrides account for their sections, and a swap is always allowed. */
        int32_t count = courses_kept(plan, block) + 1;
        for (size_t j = 0; j < i; j++) {
            count += brings_course(plan, j, block) && !trial_excuses(trial, plan->add[j].section);
        }
        if (count > block->spec.most && count > student_block_count(plan->student, block)) {
            trial_report(trial, plan->add[i].section, NULL,
                         MESSAGE(BLOCK_MOST, .block = block->spec.name, .limit = block->spec.most));
        }
    }
}
