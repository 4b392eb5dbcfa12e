#include "registry/rules/consent.h"

#include <string.h>

#include "registry/model/text.h"
#include "registry/rules/registrar.h"

bool consent_is_open(const mark_t *request)
{
    return request && request->event.kind == EVENT_CONSENT_ASKED && !request->section->cancelled &&
           request->section->spec->consent;
}

static verdict_t find(draft_t *draft, const event_t *event, student_t **student,
                      section_t **section)
{
    verdict_t verdict = draft_student(draft, event->student, student);
    return verdict ? verdict : draft_section(draft, event->section, section);
}

static verdict_t check_request(draft_t *draft, const student_t *student, const section_t *section,
                               const char *note)
{
    if (note && (strlen(note) > CONSENT_NOTE_MAX || !text_is_valid(note))) {
        return draft_tell(draft, VERDICT_INVALID, MESSAGE(INVALID_NOTE, .limit = CONSENT_NOTE_MAX));
    }
    if (!section->spec->consent || student_enrollment(student, section) ||
        student_override(student, section, rule_name(RULE_CONSENT))) {
        return draft_tell(
            draft, VERDICT_REFUSED,
            MESSAGE(REQUEST_NEEDLESS, .section = section->id, .course = section->spec->course));
    }
    int32_t others = 0;
    for (const mark_t *request = student->requests; request; request = request->next) {
        others += request->section != section && consent_is_open(request);
    }
    if (others >= CONSENT_REQUESTS_MAX) {
        return draft_tell(draft, VERDICT_REFUSED,
                          MESSAGE(REQUEST_TOO_MANY, .limit = CONSENT_REQUESTS_MAX));
    }
    return VERDICT_DONE;
}

verdict_t consent_ask(draft_t *draft, const char *student_id, const char *section_id,
                      const char *note)
{
    event_t event = {.kind = EVENT_CONSENT_ASKED,
                     .student = student_id,
                     .section = section_id,
                     .text = text_is_empty(note) ? NULL : note};
    student_t *student;
    section_t *section;
    verdict_t verdict = find(draft, &event, &student, &section);
    verdict = verdict ? verdict : check_request(draft, student, section, note);
    if (verdict) {
        return verdict;
    }
    const mark_t *earlier = marks_find(student->requests, section);
    bool same = consent_is_open(earlier) &&
                strcmp(earlier->event.text ? earlier->event.text : "", note ? note : "") == 0;
    return same ? VERDICT_DONE : draft_emit(draft, event);
}

verdict_t consent_retract(draft_t *draft, const char *student_id, const char *section_id)
{
    event_t event = {.kind = EVENT_CONSENT_CLOSED, .student = student_id, .section = section_id};
    student_t *student;
    section_t *section;
    verdict_t verdict = find(draft, &event, &student, &section);
    bool is_open = !verdict && consent_is_open(marks_find(student->requests, section));
    return is_open ? draft_emit(draft, event) : verdict;
}

verdict_t consent_answer(draft_t *draft, const char *student_id, const char *section_id,
                         bool granted, const char *reason)
{
    reason = text_is_empty(reason) ? NULL : reason;
    event_t event = {.kind = EVENT_CONSENT_DECLINED,
                     .student = student_id,
                     .section = section_id,
                     .text = reason};
    student_t *student;
    section_t *section;
    verdict_t verdict = find(draft, &event, &student, &section);
    verdict = verdict || !reason ? verdict : draft_require_reason(draft, reason);
    if (verdict) {
        return verdict;
    }
    if (!consent_is_open(marks_find(student->requests, section))) {
        return draft_refuse(draft, VERDICT_REFUSED, "no_request",
                            "%s has no open request for section %s. An override of the rule "
                            "consent needs none.",
                            student_id, section_id);
    }
    if (granted) {
        return override_grant(draft, student_id, section_id, rule_name(RULE_CONSENT),
                              reason ? reason : "Asked for, and granted");
    }
    verdict = draft_emit(draft, event);
    return verdict ? verdict
                   : draft_notify(draft, student, section,
                                  reason ? MESSAGE(NOTICE_CONSENT_DECLINED_WHY, .reason = reason)
                                         : MESSAGE(NOTICE_CONSENT_DECLINED));
}
