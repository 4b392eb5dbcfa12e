#include "registry/rules/overrides.h"

#include <string.h>

#include "registry/rules/registrar.h"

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

static verdict_t answer_request(draft_t *draft, const student_t *student, const section_t *section)
{
    if (!marks_find(student->requests, section)) {
        return VERDICT_DONE;
    }
    return draft_emit(
        draft,
        (event_t){.kind = EVENT_CONSENT_CLOSED, .student = student->id, .section = section->id});
}

static verdict_t grant(draft_t *draft, const event_t *event)
{
    const override_t *found;
    verdict_t verdict = find_override(draft, event, &found);
    verdict = verdict ? verdict : draft_require_reason(draft, event->text);
    if (verdict) {
        return verdict;
    }
    const student_t *student = term_student(draft->term, event->student);
    const section_t *section = term_section(draft->term, event->section);
    bool once = event->number & OVERRIDE_ONCE;
    bool serves = found && !override_is_used(student, found) &&
                  (once || !(found->grant.number & OVERRIDE_ONCE));
    if (serves && strcmp(found->grant.text, event->text) == 0) {
        return VERDICT_DONE;
    }
    verdict = draft_emit(draft, *event);
    if (verdict || rule_named(event->name) != RULE_CONSENT) {
        return verdict;
    }
    verdict = answer_request(draft, student, section);
    bool is_news = !once && !found && !student_enrollment(student, section);
    return verdict || !is_news
               ? verdict
               : draft_notify(draft, student, section, MESSAGE(NOTICE_CONSENT_GRANTED));
}

verdict_t override_grant(draft_t *draft, const char *student, const char *section, const char *rule,
                         const char *reason)
{
    return grant(draft, &(event_t){.kind = EVENT_OVERRIDE_GRANTED,
                                   .student = student,
                                   .section = section,
                                   .name = rule,
                                   .text = reason});
}

verdict_t override_grant_once(draft_t *draft, const char *student, const char *section,
                              const char *rule, const char *reason)
{
    return grant(draft, &(event_t){.kind = EVENT_OVERRIDE_GRANTED,
                                   .student = student,
                                   .section = section,
                                   .name = rule,
                                   .number = OVERRIDE_ONCE,
                                   .text = reason});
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

static verdict_t end(draft_t *draft, const student_t *student, const override_t *override)
{
    return draft_emit(draft, (event_t){.kind = EVENT_OVERRIDE_REVOKED,
                                       .student = student->id,
                                       .section = override->section->id,
                                       .name = override->grant.name});
}

/* One that is not used yet may be for a seat that an entry is going to drop. */
static bool has_purpose(const student_t *student, const override_t *override)
{
    if (!(override->grant.number & OVERRIDE_ONCE) || override_is_used(student, override)) {
        return true;
    }
    return student_enrollment(student, override->section)
               ? !TAILQ_EMPTY(&student->waiters)
               : student_waiter(student, override->section) != NULL;
}

verdict_t overrides_expire(draft_t *draft, const student_t *student)
{
    verdict_t verdict = VERDICT_DONE;
    for (const override_t *override = student->overrides, *next; override && !verdict;
         override = next) {
        next = override->next;
        verdict = has_purpose(student, override) ? VERDICT_DONE : end(draft, student, override);
    }
    return verdict;
}

verdict_t overrides_yield_to_hold(draft_t *draft, const student_t *student)
{
    verdict_t verdict = VERDICT_DONE;
    for (const override_t *override = student->overrides, *next; override && !verdict;
         override = next) {
        next = override->next;
        if (rule_named(override->grant.name) == RULE_HOLD && !override_is_used(student, override)) {
            verdict = draft_affect(draft, RULE_HOLD,
                                   MESSAGE(AFFECTED_NEW_HOLD, .student = student->id,
                                           .section = override->section->id));
            verdict = verdict ? verdict : end(draft, student, override);
        }
    }
    return verdict;
}
