/* The registrar's commands about students. */
#include "registry/rules/registrar.h"

#include <string.h>

#include "registry/model/access.h"
#include "registry/model/text.h"
#include "registry/rules/grade.h"
#include "registry/rules/new_id.h"
#include "registry/rules/overrides.h"
#include "registry/rules/plan.h"

#define GROUPS_MAX 64
#define HOLDS_MAX 16

static const char *holds_fault(const student_spec_t *spec)
{
    if (spec->named_hold_count > HOLDS_MAX) {
        return "named_holds must number 16 at most";
    }
    for (size_t i = 0; i < spec->named_hold_count; i++) {
        const hold_t *hold = &spec->named_holds[i];
        if (!text_is_id(hold->name) || text_is_empty(hold->reason)) {
            return "named_holds must each have a name and a reason";
        }
        if (student_named_hold(spec, hold->name) != hold) {
            return "named_holds must each have a name of their own";
        }
    }
    return NULL;
}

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
    return holds_fault(spec);
}

static size_t next_placed(const student_spec_t *given, size_t from)
{
    while (from < given->named_hold_count && text_is_empty(given->named_holds[from].reason)) {
        from++;
    }
    return from;
}

/* The given holds take the places of those that they name, so that giving them again changes
 * nothing. */
int student_merge_holds(student_spec_t *spec, const hold_t *holds, size_t count, mmpool_t *pool)
{
    const student_spec_t given = {.named_holds = holds, .named_hold_count = count};
    hold_t *merged = MMPOOL_ARRAY(pool, hold_t, spec->named_hold_count + count);
    if (!merged) {
        return -1;
    }
    size_t length = 0;
    size_t next = next_placed(&given, 0);
    for (size_t i = 0; i < spec->named_hold_count; i++) {
        const hold_t *named = student_named_hold(&given, spec->named_holds[i].name);
        if (!named) {
            merged[length++] = spec->named_holds[i];
        } else if (!text_is_empty(named->reason) && next < count) {
            merged[length++] = holds[next];
            next = next_placed(&given, next + 1);
        }
    }
    for (; next < count; next = next_placed(&given, next + 1)) {
        merged[length++] = holds[next];
    }
    spec->named_holds = merged;
    spec->named_hold_count = length;
    return 0;
}

/* A hold whose reason has changed is a new one. */
static bool places_hold(const student_spec_t *old, const student_spec_t *spec)
{
    bool found = !text_is_empty(spec->hold) && strcmp(old->hold, spec->hold) != 0;
    for (size_t i = 0; i < spec->named_hold_count && !found; i++) {
        const hold_t *known = student_named_hold(old, spec->named_holds[i].name);
        found = !known || strcmp(known->reason, spec->named_holds[i].reason) != 0;
    }
    return found;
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
    /* One who comes back after being cancelled still has their overrides. */
    student = index_find(&draft->term->students, spec->id);
    bool newly_held = student && places_hold(student->spec, spec);
    verdict_t verdict = draft_emit(
        draft, (event_t){.kind = EVENT_STUDENT_CHANGED, .student = spec->id, .record = spec});
    return verdict || !newly_held ? verdict : overrides_yield_to_hold(draft, student);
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
    verdict = verdict ? verdict : overrides_expire(draft, student);
    if (!verdict && student->ballot && term_lottery_pending(draft->term)) {
        verdict = draft_emit(
            draft, (event_t){.kind = EVENT_BALLOT_CAST, .student = id, .record = &no_ballot});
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
