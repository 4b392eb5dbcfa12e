#include "registry/rules/audit.h"

#include <string.h>

#include "registry/model/snapshot.h"
#include "registry/rules/lottery.h"

static const char no_memory[] = "there was not enough memory to check it";

static bool same_text(const char *a, const char *b)
{
    return strcmp(a ? a : "", b ? b : "") == 0;
}

/* The wording of a notice may differ between releases, so text is not compared. */
static bool same_outcome(const event_t *a, const event_t *b)
{
    return a->kind == b->kind && a->number == b->number && same_text(a->actor, b->actor) &&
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
    verdict_t verdict = lottery_draw_with(&draft, drawn->text);
    term_destroy(copy);
    if (verdict != VERDICT_DONE) {
        return verdict == VERDICT_FAILED ? no_memory
                                         : "the lottery's seed does not match its published hash";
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
    if (strcmp(event->actor, ACTOR_LOTTERY) == 0) {
        return "the lottery is credited with an outcome that its seed does not draw";
    }
    return event->kind == EVENT_ENROLLED ? check_seat(term, event) : NULL;
}

const char *audit_finish(audit_t *audit)
{
    bool cut_short = audit->expected != NULL;
    mmpool_destroy(audit->pool);
    audit->pool = NULL;
    audit->expected = NULL;
    return cut_short ? "the journal ends in the middle of a lottery's draw" : NULL;
}
