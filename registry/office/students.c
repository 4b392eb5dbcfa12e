/* A student's record, and acting for them. */
#include <assert.h>

#include "registry/model/text.h"
#include "registry/office/actions.h"
#include "registry/rules/consent.h"
#include "registry/rules/recheck.h"
#include "registry/rules/registrar.h"

static_assert(ACCESS_CODE_SIZE <= ACCESS_TOKEN_SIZE, "an order's credential holds either");

static verdict_t put_patched(const office_order_t *order, draft_t *draft, student_spec_t spec)
{
    verdict_t verdict = office_patch(order, draft, &student_type, &spec, &spec.id);
    return verdict == VERDICT_DONE ? student_put(draft, &spec) : verdict;
}

static verdict_t issue_code(office_order_t *order, draft_t *draft)
{
    access_new_code(order->credential);
    return student_set_code(draft, order->student, order->credential);
}

static verdict_t add(office_order_t *order, draft_t *draft)
{
    if (term_student(draft->term, order->student)) {
        return draft_refuse(draft, VERDICT_REFUSED, "already_exists",
                            "There is already a student %s.", order->student);
    }
    student_spec_t spec;
    record_blank(&student_type, &spec);
    spec.id = order->student;
    verdict_t verdict = put_patched(order, draft, spec);
    return verdict == VERDICT_DONE ? issue_code(order, draft) : verdict;
}

static verdict_t edit(office_order_t *order, draft_t *draft)
{
    student_t *student;
    verdict_t verdict = draft_student(draft, order->student, &student);
    return verdict == VERDICT_DONE ? put_patched(order, draft, *student->spec) : verdict;
}

static verdict_t cancel(office_order_t *order, draft_t *draft)
{
    return student_cancel(draft, order->student, order->reason);
}

/* One who has been cancelled can be erased too. Doing it again clears the database's files again.
 */
static verdict_t erase(office_order_t *order, draft_t *draft)
{
    student_t *student = index_find(&draft->term->students, order->student);
    return student
               ? draft_emit(draft, (event_t){.kind = EVENT_STUDENT_ERASED, .student = student->id})
               : draft_student(draft, order->student, &student);
}

static verdict_t complete(office_order_t *order, draft_t *draft)
{
    return student_complete(draft, order->student, order->name, order->grade ? order->grade : "");
}

static verdict_t grant(office_order_t *order, draft_t *draft)
{
    return override_grant(draft, order->student, order->section, order->name, order->reason);
}

static verdict_t revoke(office_order_t *order, draft_t *draft)
{
    return override_revoke(draft, order->student, order->section, order->name);
}

static verdict_t change_seats(office_order_t *order, draft_t *draft)
{
    return change_make(draft, order->student, order->change, order->authority);
}

static verdict_t join(office_order_t *order, draft_t *draft)
{
    return (order->any_lab ? waitlist_join_any_lab
                           : waitlist_join)(draft, order->student, order->change, order->authority);
}

static verdict_t leave(office_order_t *order, draft_t *draft)
{
    return waitlist_leave(draft, order->student, order->section);
}

static verdict_t withdraw(office_order_t *order, draft_t *draft)
{
    return change_withdraw(draft, order->student, order->change, order->authority);
}

static verdict_t set_hold(office_order_t *order, draft_t *draft)
{
    student_t *student;
    bool places = order->action == &office_place_hold;
    verdict_t verdict = draft_student(draft, order->student, &student);
    if (verdict == VERDICT_DONE && !text_is_id(order->name)) {
        return draft_invalid(draft, "A hold's name must be " TEXT_ID_RULE ".");
    }
    verdict = verdict || !places ? verdict : draft_require_reason(draft, order->reason);
    if (verdict != VERDICT_DONE) {
        return verdict;
    }
    student_spec_t spec = *student->spec;
    hold_t hold = {order->name, places ? order->reason : ""};
    return student_merge_holds(&spec, &hold, 1, draft->pool) < 0 ? VERDICT_FAILED
                                                                 : student_put(draft, &spec);
}

static verdict_t answer_request(office_order_t *order, draft_t *draft)
{
    return consent_answer(draft, order->student, order->section,
                          order->action == &office_grant_consent, order->reason);
}

static verdict_t drop_unqualified(office_order_t *order, draft_t *draft)
{
    (void)order;
    return recheck_drop(draft);
}

static void warn_of_grade(const office_order_t *order, warnings_t *warnings)
{
    const student_t *student = term_student(warnings->term, order->student);
    if (student) {
        warn_of_unqualified(warnings, student);
    }
}

static void warn(const office_order_t *order, warnings_t *warnings)
{
    (void)order;
    warn_of_still_waitlists(warnings);
}

const office_action_t office_add_student = {.decide = add};
const office_action_t office_edit_student = {.decide = edit};
const office_action_t office_cancel_student = {.decide = cancel, .warn = warn};
const office_action_t office_erase_student = {.decide = erase};
const office_action_t office_issue_code = {.decide = issue_code};
const office_action_t office_complete_course = {.decide = complete, .warn = warn_of_grade};
const office_action_t office_grant_override = {.decide = grant};
const office_action_t office_revoke_override = {.decide = revoke};
const office_action_t office_change_seats = {.decide = change_seats, .warn = warn};
const office_action_t office_join_waitlist = {.decide = join, .warn = warn};
const office_action_t office_leave_waitlist = {.decide = leave};
const office_action_t office_withdraw = {.decide = withdraw, .warn = warn};
const office_action_t office_place_hold = {.decide = set_hold};
const office_action_t office_lift_hold = {.decide = set_hold};
const office_action_t office_grant_consent = {.decide = answer_request};
const office_action_t office_decline_consent = {.decide = answer_request};
const office_action_t office_drop_unqualified = {.decide = drop_unqualified, .warn = warn};
