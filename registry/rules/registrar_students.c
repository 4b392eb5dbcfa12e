/* The registrar's commands about students. */
#include "registry/rules/registrar.h"

#include <string.h>

#include "registry/model/access.h"
#include "registry/model/text.h"
#include "registry/rules/grade.h"
#include "registry/rules/new_id.h"
#include "registry/rules/plan.h"

#define GROUPS_MAX 64

const char *student_fault(const student_spec_t *spec)
{
    if (!text_is_id(spec->id)) {
        return "student must be " TEXT_ID_RULE;
    }
    if (spec->group_count > GROUPS_MAX) {
        return "groups must number 64 at most";
    }
    for (size_t i = 0; i < spec->group_count; i++) {
        if (!text_is_id(spec->groups[i].name)) {
            return "groups must each be " TEXT_ID_RULE;
        }
    }
    if (spec->closes_at && spec->closes_at <= spec->opens_at) {
        return "closes_at must be later than opens_at";
    }
    if (record_bad_field(&student_type, spec)) {
        return "student has a value out of range, or text that is overlong or not UTF-8";
    }
    return NULL;
}

verdict_t student_put(draft_t *draft, const student_spec_t *spec)
{
    const char *fault = student_fault(spec);
    if (fault) {
        return draft_invalid(draft, "The %s.", fault);
    }
    verdict_t checked = new_id_check_student(draft, spec);
    if (checked) {
        return checked;
    }
    const student_t *student = term_student(draft->term, spec->id);
    if (student && record_equal(&student_type, student->spec, spec)) {
        return VERDICT_DONE;
    }
    return draft_emit(
        draft, (event_t){.kind = EVENT_STUDENT_CHANGED, .student = spec->id, .record = spec});
}

verdict_t student_cancel(draft_t *draft, const char *id, const char *reason)
{
    student_t *student;
    reason = text_is_empty(reason) ? NULL : reason;
    verdict_t verdict = draft_student(draft, id, &student);
    verdict = verdict || !reason ? verdict : draft_require_reason(draft, reason);
    while (!verdict && !TAILQ_EMPTY(&student->waiters)) {
        verdict = waiter_remove(TAILQ_FIRST(&student->waiters), draft);
    }
    while (!verdict && !TAILQ_EMPTY(&student->enrollments)) {
        const section_t *section = TAILQ_FIRST(&student->enrollments)->section;
        verdict = draft_emit(
            draft, (event_t){.kind = EVENT_DROPPED, .student = id, .section = section->id});
    }
    if (!verdict && student->ballot && term_lottery_pending(draft->term)) {
        verdict = draft_emit(
            draft, (event_t){.kind = EVENT_BALLOT_CAST, .student = id, .record = &(ballot_t){0}});
    }
    if (verdict) {
        return verdict;
    }
    return draft_emit(draft,
                      (event_t){.kind = EVENT_STUDENT_CANCELLED, .student = id, .text = reason});
}

verdict_t student_set_code(draft_t *draft, const char *id, const char *code)
{
    student_t *student;
    verdict_t verdict = draft_student(draft, id, &student);
    if (verdict) {
        return verdict;
    }
    char hash[TERM_HASH_TEXT_SIZE];
    access_hash_code(draft->term, id, code, hash);
    return draft_emit(draft, (event_t){.kind = EVENT_CODE_ISSUED, .student = id, .text = hash});
}

verdict_t student_complete(draft_t *draft, const char *id, const char *course, const char *grade)
{
    student_t *student;
    verdict_t verdict = draft_student(draft, id, &student);
    if (verdict) {
        return verdict;
    }
    if (!text_is_id(course)) {
        return draft_invalid(draft, "The course must be " TEXT_ID_RULE ".");
    }
    if (grade_points(grade) == GRADE_UNKNOWN) {
        return draft_invalid(draft, "The grade must be a letter such as B+, P or F, grade points "
                                    "such as 3.3, or a percentage.");
    }
    const completion_t *done = student_completion(student, course);
    if (done && strcmp(done->grade, grade ? grade : "") == 0) {
        return VERDICT_DONE;
    }
    return draft_emit(draft, (event_t){.kind = EVENT_COMPLETED,
                                       .student = id,
                                       .name = course,
                                       .text = text_is_empty(grade) ? NULL : grade});
}

static verdict_t refuse_unknown_rule(draft_t *draft)
{
    mmpool_buf_t codes;
    mmpool_buf_init(&codes, draft->pool);
    for (size_t i = 0; i < RULE_COUNT; i++) {
        mmpool_buf_puts(&codes, i == 0 ? "" : i + 1 < RULE_COUNT ? ", " : " and ");
        mmpool_buf_puts(&codes, rule_table[i].code);
    }
    const char *list = mmpool_buf_string(&codes);
    return list ? draft_invalid(draft, "The rule must be one of %s.", list) : VERDICT_FAILED;
}

/* Checks what an override event names, and finds the override that is already there, if any. */
static verdict_t find_override(draft_t *draft, const event_t *event, const override_t **found)
{
    student_t *student;
    section_t *section;
    *found = NULL;
    verdict_t verdict = draft_student(draft, event->student, &student);
    verdict = verdict ? verdict : draft_section(draft, event->section, &section);
    if (verdict) {
        return verdict;
    }
    if (!event->name || rule_named(event->name) == RULE_NONE) {
        return refuse_unknown_rule(draft);
    }
    *found = student_override(student, section, event->name);
    return VERDICT_DONE;
}

verdict_t override_grant(draft_t *draft, const char *student, const char *section, const char *rule,
                         const char *reason)
{
    event_t event = {.kind = EVENT_OVERRIDE_GRANTED,
                     .student = student,
                     .section = section,
                     .name = rule,
                     .text = reason};
    const override_t *found;
    verdict_t verdict = find_override(draft, &event, &found);
    verdict = verdict ? verdict : draft_require_reason(draft, reason);
    if (verdict || (found && strcmp(found->grant.text, reason) == 0)) {
        return verdict;
    }
    return draft_emit(draft, event);
}

verdict_t override_revoke(draft_t *draft, const char *student, const char *section,
                          const char *rule)
{
    event_t event = {
        .kind = EVENT_OVERRIDE_REVOKED, .student = student, .section = section, .name = rule};
    const override_t *found;
    verdict_t verdict = find_override(draft, &event, &found);
    return found ? draft_emit(draft, event) : verdict;
}
