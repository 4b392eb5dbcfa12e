#include "registry/rules/audit.h"

#include <string.h>

#include "registry/model/snapshot.h"
#include "registry/rules/lottery.h"

static const char no_memory[] = "there was not enough memory to check it";

static bool same_text(const char *a, const char *b)
{
    return strcmp(a ? a : "", b ? b : "") == 0;
}

/* The wording of a notice may differ between releases, so it is not compared. */
static bool same_outcome(const event_t *a, const event_t *b)
{
    return a->kind == b->kind && (a->kind == EVENT_NOTICE || same_text(a->name, b->name)) &&
           a->number == b->number && same_text(a->actor, b->actor) &&
           same_text(a->student, b->student) && same_text(a->section, b->section) &&
           (!a->record || record_equal(event_record_type(a->kind), a->record, b->record));
}

static const char *draw_again(audit_t *audit, const term_t *term, const event_t *drawn)
{
    mmpool_destroy(audit->pool);
    audit->pool = mmpool_create();
    term_t *copy = audit->pool ? term_clone(term) : NULL;
    if (!copy) {
        return no_memory;
    }
    draft_t draft;
    draft_init(&draft, copy, audit->pool, drawn->time);
    verdict_t verdict = lottery_draw_with(&draft, drawn->text, drawn->name);
    term_destroy(copy);
    if (verdict == VERDICT_FAILED) {
        return no_memory;
    }
    if (verdict != VERDICT_DONE && strcmp(draft.problems->code, "wrong_seed") == 0) {
        return "the lottery's seed does not match its published hash";
    }
    if (verdict != VERDICT_DONE || !same_text(draft.first->name, drawn->name)) {
        return "the lottery was not drawn as scheduled, with its public value after closing";
    }
    audit->expected = draft.first->next;
    audit->draws++;
    return NULL;
}

static const char *check_seat(term_t *term, const event_t *enrolled)
{
    const student_t *student = term_student(term, enrolled->student);
    const section_t *section = term_section(term, enrolled->section);
    if (!student || !section || student_enrollment(student, section)) {
        return NULL;
    }
    if (term_link(term) < 0) {
        return no_memory;
    }
    bool allowed = section_free_seats(section) > 0 ||
                   student_override(student, section, rule_name(RULE_SECTION_FULL));
    return allowed ? NULL : "a student was enrolled in a full section without an override";
}

static const char *check_lottery(const term_t *term, const event_t *event)
{
    bool schedules = event->kind == EVENT_LOTTERY_SCHEDULED;
    bool casts =
        event->kind == EVENT_BALLOT_CAST && ((const ballot_t *)event->record)->choice_count;
    if ((schedules || casts) && term_lottery_awaits_value(term, event->time)) {
        return "the lottery or a ballot was changed after closing";
    }
    if (!schedules) {
        return NULL;
    }
    int32_t method = ((const lottery_spec_t *)event->record)->method;
    if (term_lottery_pending(term) && method != term->lottery.spec->method) {
        return "the lottery's method was changed";
    }
    return method == UNSET || method == LOTTERY_METHOD ? NULL : "the lottery's method is unknown";
}

const char *audit_event(audit_t *audit, term_t *term, const event_t *event)
{
    if (!event_is_whole(event)) {
        return "the event is incomplete";
    }
    const event_t *expected = audit->expected;
    if (expected) {
        audit->expected = expected->next;
        return same_outcome(expected, event) ? NULL
                                             : "the lottery's outcome is not what its seed draws";
    }
    if (event->kind == EVENT_LOTTERY_DRAWN) {
        return draw_again(audit, term, event);
    }
    if (strcmp(event->actor, ACTOR_LOTTERY) == 0 && event->kind != EVENT_LOTTERY_CLOSED) {
        return "the lottery is credited with an outcome that its seed does not draw";
    }
    return event->kind == EVENT_ENROLLED ? check_seat(term, event) : check_lottery(term, event);
}

const char *audit_finish(audit_t *audit)
{
    bool cut_short = audit->expected != NULL;
    mmpool_destroy(audit->pool);
    audit->pool = NULL;
    audit->expected = NULL;
    return cut_short ? "the journal ends in the middle of a lottery's draw" : NULL;
}
