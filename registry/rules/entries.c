#include "registry/rules/entries.h"

#include <string.h>

#include "registry/rules/overrides.h"

static bool plan_brings(const plan_t *plan, const course_t *course)
{
    for (size_t i = 0; i < plan->add_count; i++) {
        if (!plan->add[i].held && plan->add[i].section->course == course) {
            return true;
        }
    }
    return false;
}

/* Whether the entry could not be made while the student keeps this section. One for any lab gives
 * up the lab too, and is given it back if it still fits. */
static bool stands_in_the_way(const waiter_t *waiter, const section_t *held)
{
    bool found = false;
    for (const place_t *place = waiter->places; place; place = place->next) {
        const section_t *wanted = place->section;
        if (wanted == held) {
            return false;
        }
        found |= sections_share_seats(wanted, held) ||
                 (wanted->course == held->course &&
                  (waiter->any_lab || section_same_component(wanted, held) ||
                   !sections_combine(wanted, held)));
    }
    return found;
}

static bool is_dropped(const change_t *change, const section_t *section)
{
    for (size_t i = 0; i < change->drop_count; i++) {
        if (strcmp(change->drop[i].section, section->id) == 0) {
            return true;
        }
    }
    return false;
}

static verdict_t make_swap(const waiter_t *waiter, const plan_t *plan, draft_t *draft)
{
    pick_t drop[CHANGE_MAX_SECTIONS];
    change_t change = *waiter->change;
    const section_t *replaced = NULL;
    for (size_t i = 0; i < change.drop_count; i++) {
        drop[i] = change.drop[i];
    }
    change.drop = drop;
    const enrollment_t *held;
    TAILQ_FOREACH (held, &plan->student->enrollments, of_student) {
        const section_t *section = held->section;
        if (change.drop_count < CHANGE_MAX_SECTIONS && plan_brings(plan, section->course) &&
            stands_in_the_way(waiter, section) && !is_dropped(&change, section)) {
            drop[change.drop_count++] = (pick_t){section->id, UNSET};
            replaced = replaced ? replaced : section;
        }
    }
    if (!replaced) {
        return VERDICT_DONE;
    }
    const section_t *wanted = waiter->places->section;
    verdict_t verdict = draft_emit(draft, (event_t){.kind = EVENT_WAITLISTED,
                                                    .student = plan->student->id,
                                                    .section = wanted->id,
                                                    .number = waiter->any_lab ? WAIT_ANY_LAB : 0,
                                                    .record = &change});
    return verdict ? verdict
                   : draft_notify(draft, plan->student, wanted,
                                  MESSAGE(NOTICE_NOW_A_SWAP, .other = replaced->id));
}

verdict_t entries_make_swaps(const plan_t *plan, int64_t before, draft_t *draft)
{
    verdict_t verdict = VERDICT_DONE;
    const waiter_t *waiter = plan->add_count ? TAILQ_FIRST(&plan->student->waiters) : NULL;
    for (; waiter && waiter->seq < before && !verdict; waiter = TAILQ_NEXT(waiter, of_student)) {
        verdict = make_swap(waiter, plan, draft);
    }
    return verdict;
}

static bool takes_course(const student_t *student, const course_t *course)
{
    const enrollment_t *held = TAILQ_FIRST(&student->enrollments);
    while (held && held->section->course != course) {
        held = TAILQ_NEXT(held, of_student);
    }
    return held != NULL;
}

verdict_t entries_note_departures(const plan_t *plan, draft_t *draft)
{
    for (size_t i = 0; i < plan->drop_count && !TAILQ_EMPTY(&plan->student->waiters); i++) {
        if (takes_course(plan->student, plan->drop[i]->course)) {
            continue;
        }
        departure_t *departure = MMPOOL_NEW(draft->pool, departure_t);
        if (!departure) {
            return VERDICT_FAILED;
        }
        *departure = (departure_t){plan->student, plan->drop[i], draft->departures};
        draft->departures = departure;
    }
    return VERDICT_DONE;
}

const section_t *entry_would_rejoin(const plan_t *plan, const draft_t *draft)
{
    for (const departure_t *left = draft->departures; left; left = left->next) {
        for (size_t i = 0; left->student == plan->student && i < plan->add_count; i++) {
            const section_t *section = plan->add[i].section;
            if (section->course == left->section->course ||
                sections_share_seats(section, left->section)) {
                return section;
            }
        }
    }
    return NULL;
}

verdict_t entry_end(const waiter_t *waiter, const section_t *section, message_id_t why,
                    draft_t *draft)
{
    const student_t *student = waiter->student;
    verdict_t verdict = waiter_remove(waiter, draft);
    verdict = verdict ? verdict : overrides_expire(draft, student);
    return verdict ? verdict : draft_notify(draft, student, section, &(message_t){.id = why});
}

static verdict_t end_queue(const section_t *section, draft_t *draft)
{
    verdict_t verdict = VERDICT_DONE;
    const place_t *place = TAILQ_FIRST(&section->queue);
    for (const place_t *next; place && !verdict; place = next) {
        next = TAILQ_NEXT(place, of_section);
        const student_t *student = place->waiter->student;
        if (!student_enrollment(student, section) &&
            !student_override(student, section, rule_name(RULE_DEADLINE))) {
            verdict = entry_end(place->waiter, section, MESSAGE_NOTICE_WAIT_ENDED, draft);
        }
    }
    return verdict;
}

verdict_t entries_end_overdue(draft_t *draft)
{
    const term_t *term = draft->term;
    verdict_t verdict = VERDICT_DONE;
    size_t count = draft->now >= term->first_add_deadline ? term->catalog_count : 0;
    for (size_t i = 0; i < count && !verdict; i++) {
        const section_t *section = term->catalog[i];
        int64_t deadline = section->conditions->adds_until;
        if (deadline && draft->now >= deadline) {
            verdict = end_queue(section, draft);
        }
    }
    return verdict;
}
