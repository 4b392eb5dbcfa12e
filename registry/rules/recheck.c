#include "registry/rules/recheck.h"

#include "registry/rules/judge.h"
#include "registry/rules/requisite.h"

typedef struct {
    const term_t *term;
    const student_t *student;
    mmpool_buf_t *shortfalls; /* or NULL */
} transcript_t;

static bool has_passed(const void *context, const char *course, int minimum)
{
    const transcript_t *transcript = context;
    bool passed = student_has_passed(transcript->term, transcript->student, course, minimum);
    if (!passed && transcript->shortfalls) {
        const completion_t *done = student_completion(transcript->student, course);
        const char *grade = !done ? "not taken" : done->grade[0] ? done->grade : "a plain pass";
        mmpool_buf_printf(transcript->shortfalls, "; %s: %s", done ? done->course : course, grade);
    }
    return passed;
}

bool recheck_fails(const term_t *term, const enrollment_t *enrollment)
{
    const section_t *section = enrollment->section;
    return !requisite_is_met(section_prerequisites(section->spec), has_passed,
                             &(transcript_t){term, enrollment->student, NULL}) &&
           !student_override(enrollment->student, section, rule_name(RULE_PREREQUISITE));
}

const char *recheck_reason(const term_t *term, const enrollment_t *enrollment, mmpool_t *pool)
{
    const char *needs = section_prerequisites(enrollment->section->spec);
    mmpool_buf_t reason;
    mmpool_buf_init(&reason, pool);
    mmpool_buf_printf(&reason, "needs %s", needs);
    (void)requisite_is_met(needs, has_passed, &(transcript_t){term, enrollment->student, &reason});
    return mmpool_buf_string(&reason);
}

static verdict_t note_lost_corequisites(const plan_t *plan, draft_t *draft)
{
    problem_t *problem = NULL;
    verdict_t verdict =
        plan_judge(plan, draft->now, ~(rule_set_t)RULE_COREQUISITE, draft->pool, &problem);
    for (verdict = verdict == VERDICT_FAILED ? verdict : VERDICT_DONE; problem && !verdict;
         problem = problem->next) {
        message_t message = *problem->message;
        message.student = plan->student->id;
        verdict = draft_affect(draft, RULE_COREQUISITE, &message);
    }
    return verdict;
}

static verdict_t drop_course(draft_t *draft, const enrollment_t *failing)
{
    const section_t *section = failing->section;
    plan_t plan = {.term = draft->term, .student = failing->student};
    const enrollment_t *held;
    TAILQ_FOREACH (held, &plan.student->enrollments, of_student) {
        bool goes_with_it = held->section->course == section->course &&
                            !section_same_component(held->section, section);
        if (held == failing || (goes_with_it && plan.drop_count + 1 < CHANGE_MAX_SECTIONS)) {
            plan.drop[plan.drop_count++] = held->section;
        }
    }
    verdict_t verdict = note_lost_corequisites(&plan, draft);
    verdict = verdict ? verdict : plan_carry_out(&plan, draft);
    for (size_t i = 0; i < plan.drop_count && !verdict; i++) {
        verdict = draft_notify(
            draft, plan.student, plan.drop[i],
            MESSAGE(NOTICE_PREREQUISITE, .needs = section_prerequisites(section->spec)));
    }
    return verdict;
}

verdict_t recheck_drop(draft_t *draft)
{
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < draft->term->students.count && !verdict; i++) {
        const student_t *student = draft->term->students.items[i];
        const enrollment_t *held = TAILQ_FIRST(&student->enrollments);
        while (held && !verdict) {
            if (recheck_fails(draft->term, held)) {
                verdict = drop_course(draft, held);
                held = TAILQ_FIRST(&student->enrollments);
            } else {
                held = TAILQ_NEXT(held, of_student);
            }
        }
    }
    return verdict;
}
