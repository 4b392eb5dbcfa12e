/* The registrar's commands about sections. */
#include "registry/rules/registrar.h"
#include "registry/rules/requisite.h"

#include <string.h>

#include "registry/model/text.h"
#include "registry/rules/judge.h"
#include "registry/rules/meetings.h"
#include "registry/rules/new_id.h"
#include "registry/rules/overrides.h"
#include "registry/rules/plan.h"

#define MEETINGS_MAX 400
#define RESERVATIONS_MAX 16
#define LINK_MAX 1000

static const char *meeting_fault(const meeting_t *meeting)
{
    if ((meeting->start == UNSET) != (meeting->end == UNSET)) {
        return "start and end must be given together";
    }
    if (meeting->start != UNSET && meeting->end <= meeting->start) {
        return "end must be later than start";
    }
    if (meeting->end_date && meeting->end_date < meeting->start_date) {
        return "end_date must not be before start_date";
    }
    return NULL;
}

static const char *lists_fault(const section_spec_t *spec)
{
    if (spec->meeting_count > MEETINGS_MAX) {
        return "meetings must number 400 at most";
    }
    if (spec->reservation_count > RESERVATIONS_MAX) {
        return "reserved must name 16 groups at most";
    }
    for (size_t i = 0; i < spec->reservation_count; i++) {
        if (!text_is_id(spec->reservations[i].group) || spec->reservations[i].seats < 0) {
            return "reserved must give a group and a number of seats";
        }
    }
    const char *fault = NULL;
    for (size_t i = 0; i < spec->meeting_count && !fault; i++) {
        fault = meeting_fault(&spec->meetings[i]);
    }
    return fault;
}

static const char *conditions_fault(const section_spec_t *spec)
{
    if (!audience_is_valid(spec->allow)) {
        return "allow must be " AUDIENCE_RULE;
    }
    if (!audience_is_valid(spec->deny)) {
        return "deny must be " AUDIENCE_RULE;
    }
    if (!text_is_empty(spec->block) && !text_is_id(spec->block)) {
        return "block must be " TEXT_ID_RULE;
    }
    if (!text_is_empty(spec->link) && strlen(spec->link) > LINK_MAX) {
        return "link must be 1,000 bytes at most";
    }
    if (spec->withdraw_deadline && spec->withdraw_deadline < spec->drop_deadline) {
        return "withdraw_deadline must not be before drop_deadline";
    }
    return NULL;
}

static bool is_enforceable(const char *expression)
{
    return text_is_empty(expression) || strcmp(expression, "none") == 0 ||
           requisite_is_expression(expression);
}

const char *section_fault(const section_spec_t *spec)
{
    if (!text_is_id(spec->id)) {
        return "section must be " TEXT_ID_RULE;
    }
    if (!text_is_id(spec->course)) {
        return "course must be " TEXT_ID_RULE;
    }
    if (spec->capacity < 0 || spec->capacity > NUMBER_MAX) {
        return "capacity must be a whole number from 0 to 1,000,000";
    }
    if (spec->max_credits != UNSET && spec->max_credits < spec->credits) {
        return "max_credits must not be less than credits";
    }
    if (!is_enforceable(spec->prerequisites_expression)) {
        return "prerequisites_expression must be none, or such as CS101 and (MA101 or MA102)";
    }
    if (!is_enforceable(spec->corequisites_expression)) {
        return "corequisites_expression must be none, or such as CS101 and (MA101 or MA102)";
    }
    if (record_bad_field(&section_type, spec)) {
        return "section has a value out of range, or text that is overlong or not UTF-8";
    }
    const char *fault = conditions_fault(spec);
    return fault ? fault : lists_fault(spec);
}

static verdict_t note_excess(draft_t *draft, const section_t *section)
{
    int32_t own = section->spec->capacity - section->enrolled;
    int32_t shared = section_shared_free_seats(section);
    int32_t within = section->enrolled + (own < shared ? own : shared);
    verdict_t verdict = VERDICT_DONE;
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &section->roster, of_section) {
        if (within-- <= 0 && !verdict) {
            verdict =
                draft_affect(draft, RULE_SECTION_FULL,
                             MESSAGE(AFFECTED_OVER_CAPACITY, .student = enrollment->student->id,
                                     .section = section->id));
        }
    }
    return verdict;
}

static verdict_t follow_move(draft_t *draft, const student_t *student, const section_t *section)
{
    verdict_t verdict = VERDICT_DONE;
    const section_t *clash = NULL;
    const enrollment_t *held = TAILQ_FIRST(&student->enrollments);
    for (; held && !verdict; held = TAILQ_NEXT(held, of_student)) {
        if (held->section != section && sections_collide(section->spec, held->section->spec,
                                                         draft->term->settings->first_day)) {
            clash = held->section;
            verdict = draft_affect(draft, RULE_TIME_CONFLICT,
                                   MESSAGE(AFFECTED_CONFLICT, .student = student->id,
                                           .section = section->id, .other = clash->id));
        }
    }
    message_t *notice =
        clash ? MESSAGE(NOTICE_MOVED_INTO_CONFLICT, .other_course = clash->spec->course)
              : MESSAGE(NOTICE_MOVED);
    return verdict ? verdict : draft_notify(draft, student, section, notice);
}

static verdict_t follow_credits(draft_t *draft, const student_t *student, const section_t *section)
{
    int32_t credits = section_lowest_credits(section->spec);
    verdict_t verdict = draft_emit(draft, (event_t){.kind = EVENT_ENROLLED,
                                                    .student = student->id,
                                                    .section = section->id,
                                                    .number = credits});
    int32_t limit = student_credit_limit(draft->term, student);
    if (!verdict && limit != UNSET && student->credits > limit) {
        verdict = draft_affect(draft, RULE_CREDIT_LIMIT,
                               MESSAGE(AFFECTED_OVER_LIMIT, .student = student->id,
                                       .section = section->id, .credits = student->credits,
                                       .max_credits = limit));
    }
    return verdict
               ? verdict
               : draft_notify(draft, student, section, MESSAGE(NOTICE_CREDITS, .credits = credits));
}

static verdict_t follow_edit(draft_t *draft, const section_t *section, bool moved, bool shrunk)
{
    verdict_t verdict = shrunk ? note_excess(draft, section) : VERDICT_DONE;
    const enrollment_t *enrollment;
    TAILQ_FOREACH (enrollment, &section->roster, of_section) {
        if (!verdict && moved) {
            verdict = follow_move(draft, enrollment->student, section);
        }
        if (!verdict && !section_offers_credits(section->spec, enrollment->credits)) {
            verdict = follow_credits(draft, enrollment->student, section);
        }
    }
    return verdict;
}

verdict_t section_put(draft_t *draft, const section_spec_t *spec)
{
    const char *fault = section_fault(spec);
    if (fault) {
        return draft_invalid(draft, "The %s.", fault);
    }
    verdict_t checked = new_id_check_section(draft, spec);
    if (checked) {
        return checked;
    }
    event_t event = {.kind = EVENT_SECTION_CHANGED, .section = spec->id, .record = spec};
    const section_t *section = term_section(draft->term, spec->id);
    if (!section) {
        return draft_emit(draft, event);
    }
    const section_spec_t *old = section->spec;
    if (record_equal(&section_type, old, spec)) {
        return VERDICT_DONE;
    }
    bool shrunk = spec->capacity < old->capacity;
    bool moved = !record_lists_equal(&meeting_type, old->meetings, old->meeting_count,
                                     spec->meetings, spec->meeting_count);
    verdict_t verdict = draft_emit(draft, event);
    return verdict ? verdict : follow_edit(draft, section, moved, shrunk);
}

/* What is said of a cancellation: to staff, and to the student without and with a reason. */
typedef struct {
    message_id_t affected, notice, notice_why;
} cancellation_t;

static const cancellation_t of_seat = {MESSAGE_AFFECTED_SEAT_CANCELLED,
                                       MESSAGE_NOTICE_SEAT_CANCELLED,
                                       MESSAGE_NOTICE_SEAT_CANCELLED_WHY};
static const cancellation_t of_wait = {MESSAGE_AFFECTED_WAIT_CANCELLED,
                                       MESSAGE_NOTICE_WAIT_CANCELLED,
                                       MESSAGE_NOTICE_WAIT_CANCELLED_WHY};

static verdict_t tell_of_cancellation(draft_t *draft, const student_t *student,
                                      const section_t *section, cancellation_t says,
                                      const char *reason)
{
    message_t affected = {.id = says.affected, .student = student->id, .section = section->id};
    message_t notice = {.id = reason ? says.notice_why : says.notice, .reason = reason};
    verdict_t verdict = draft_affect(draft, RULE_NONE, &affected);
    return verdict ? verdict : draft_notify(draft, student, section, &notice);
}

/* Whether cancelling the section may leave a lab without a lecture. Release 1 then let the lab be
 * taken alone, so the event says that this one is missed, and older cancellations stay as they
 * were. */
static bool would_be_missed(const section_t *section)
{
    bool has_lab = false;
    bool has_stand_in = false;
    const section_t *other = section->course ? section->course->sections : NULL;
    for (; other; other = other->next_of_course) {
        if (other != section && !other->cancelled) {
            has_lab |= !section_is_lecture(other);
            has_stand_in |=
                section_is_lecture(other) && strcmp(other->spec->link, section->spec->link) == 0;
        }
    }
    return section_is_lecture(section) && has_lab && !has_stand_in;
}

verdict_t section_cancel(draft_t *draft, const char *id, const char *reason)
{
    section_t *section;
    reason = text_is_empty(reason) ? NULL : reason;
    verdict_t verdict = draft_section(draft, id, &section);
    verdict = verdict || !reason ? verdict : draft_require_reason(draft, reason);
    while (!verdict && section->waiting) {
        const waiter_t *waiter = TAILQ_FIRST(&section->queue)->waiter;
        const student_t *student = waiter->student;
        verdict = tell_of_cancellation(draft, student, section, of_wait, reason);
        verdict = verdict ? verdict : waiter_remove(waiter, draft);
        verdict = verdict ? verdict : overrides_expire(draft, student);
    }
    while (!verdict && section->enrolled) {
        const student_t *student = TAILQ_FIRST(&section->roster)->student;
        event_t dropped = {.kind = EVENT_DROPPED, .student = student->id, .section = section->id};
        verdict = tell_of_cancellation(draft, student, section, of_seat, reason);
        verdict = verdict ? verdict : draft_emit(draft, dropped);
        verdict = verdict ? verdict : overrides_expire(draft, student);
    }
    if (verdict) {
        return verdict;
    }
    return draft_emit(draft, (event_t){.kind = EVENT_SECTION_CANCELLED,
                                       .section = section->id,
                                       .number = would_be_missed(section) ? SECTION_MISSED : 0,
                                       .text = reason});
}
