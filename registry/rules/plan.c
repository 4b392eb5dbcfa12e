#include "registry/rules/plan.h"

#include <assert.h>
#include <string.h>

#include "registry/model/text.h"
#include "registry/rules/overrides.h"

int32_t section_lowest_credits(const section_spec_t *spec)
{
    return spec->credits == UNSET ? 0 : spec->credits;
}

bool section_offers_credits(const section_spec_t *spec, int32_t credits)
{
    int32_t lowest = section_lowest_credits(spec);
    return credits == lowest || (credits > lowest && credits == spec->max_credits) ||
           (!spec->credits_either && credits > lowest && credits < spec->max_credits);
}

static bool is_picked(const pick_t *picks, size_t count, const char *section)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(picks[i].section, section) == 0) {
            return true;
        }
    }
    return false;
}

static verdict_t check_pick(const term_t *term, const pick_t *pick, mmpool_t *pool,
                            problem_t **problems)
{
    const section_t *section = text_is_id(pick->section) ? term_section(term, pick->section) : NULL;
    if (!section) {
        return problem_no_section(pool, problems, pick->section);
    }
    const section_spec_t *spec = section->spec;
    if (pick->credits == UNSET || section_offers_credits(spec, pick->credits)) {
        return VERDICT_DONE;
    }
    message_t *message =
        MESSAGE(INVALID_CREDITS, .section = section->id, .credits = section_lowest_credits(spec),
                .max_credits = spec->max_credits);
    if (spec->max_credits > spec->credits) {
        message->id =
            spec->credits_either ? MESSAGE_INVALID_CREDITS_EITHER : MESSAGE_INVALID_CREDITS_RANGE;
    }
    return problem_tell(pool, problems, VERDICT_INVALID, RULE_NONE, message);
}

verdict_t change_check(const term_t *term, const change_t *change, mmpool_t *pool,
                       problem_t **problems)
{
    if (change->add_count > CHANGE_MAX_SECTIONS || change->drop_count > CHANGE_MAX_SECTIONS) {
        return problem_tell(pool, problems, VERDICT_INVALID, RULE_NONE,
                            MESSAGE(INVALID_CHANGE_SIZE, .limit = CHANGE_MAX_SECTIONS));
    }
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < change->add_count && !verdict; i++) {
        verdict = check_pick(term, &change->add[i], pool, problems);
    }
    for (size_t i = 0; i < change->drop_count && !verdict; i++) {
        const char *id = change->drop[i].section;
        verdict = check_pick(term, &change->drop[i], pool, problems);
        if (!verdict && is_picked(change->add, change->add_count, id)) {
            verdict = problem_tell(pool, problems, VERDICT_INVALID, RULE_NONE,
                                   MESSAGE(INVALID_ADD_AND_DROP, .section = id));
        }
    }
    return verdict;
}

bool plan_drops(const plan_t *plan, const section_t *section)
{
    for (size_t i = 0; i < plan->drop_count; i++) {
        if (plan->drop[i] == section) {
            return true;
        }
    }
    return false;
}

static void plan_addition(plan_t *plan, const section_t *section, int32_t credits)
{
    const enrollment_t *held = student_enrollment(plan->student, section);
    if (!section_offers_credits(section->spec, credits)) {
        credits = held ? held->credits : section_lowest_credits(section->spec);
    }
    if (!held || held->credits != credits) {
        plan->add[plan->add_count++] = (addition_t){section, credits, held};
    }
}

void plan_resolve(plan_t *plan, const term_t *term, const student_t *student,
                  const change_t *change)
{
    plan->term = term;
    plan->student = student;
    plan->lapsed = false;
    plan->withdraws = false;
    plan->any_lab = false;
    plan->tallies = NULL;
    plan->add_count = 0;
    plan->drop_count = 0;
    for (size_t i = 0; i < change->add_count && i < CHANGE_MAX_SECTIONS; i++) {
        const section_t *section = term_section(term, change->add[i].section);
        if (!section) {
            plan->lapsed = true;
            return;
        }
        if (!is_picked(change->add, i, section->id)) {
            plan_addition(plan, section, change->add[i].credits);
        }
    }
    for (size_t i = 0; i < change->drop_count && i < CHANGE_MAX_SECTIONS; i++) {
        const section_t *section = term_section(term, change->drop[i].section);
        if (section && student_enrollment(student, section) && !plan_drops(plan, section)) {
            plan->drop[plan->drop_count++] = section;
        }
    }
}

verdict_t waiter_remove(const waiter_t *waiter, draft_t *draft)
{
    return draft_emit(draft, (event_t){.kind = EVENT_UNWAITLISTED,
                                       .student = waiter->student->id,
                                       .section = waiter->change->add[0].section});
}

static bool is_fulfilled(const waiter_t *waiter)
{
    const place_t *place = waiter->places;
    while (place && student_enrollment(waiter->student, place->section)) {
        place = place->next;
    }
    return !place;
}

bool queue_is_shut_to(const section_t *section, const student_t *student)
{
    int32_t capacity = section->spec->waitlist_capacity;
    return capacity != UNSET && section->waiting >= capacity && !student_waiter(student, section);
}

static verdict_t leave(const plan_t *plan, const section_t *section, draft_t *draft)
{
    event_t event = {.kind = EVENT_DROPPED, .student = plan->student->id, .section = section->id};
    int32_t credits = student_enrollment(plan->student, section)->credits;
    verdict_t verdict = draft_emit(draft, event);
    event.kind = EVENT_WITHDRAWN;
    event.number = credits;
    return verdict || !plan->withdraws ? verdict : draft_emit(draft, event);
}

verdict_t plan_carry_out(const plan_t *plan, draft_t *draft)
{
    assert(!plan->lapsed);
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < plan->drop_count && !verdict; i++) {
        verdict = leave(plan, plan->drop[i], draft);
    }
    event_t event = {.kind = EVENT_ENROLLED, .student = plan->student->id};
    for (size_t i = 0; i < plan->add_count && !verdict; i++) {
        event.section = plan->add[i].section->id;
        event.number = plan->add[i].credits;
        verdict = draft_emit(draft, event);
    }
    const waiter_t *waiter = TAILQ_FIRST(&plan->student->waiters);
    for (const waiter_t *next; waiter && !verdict; waiter = next) {
        next = TAILQ_NEXT(waiter, of_student);
        verdict = is_fulfilled(waiter) ? waiter_remove(waiter, draft) : VERDICT_DONE;
    }
    return verdict ? verdict : overrides_expire(draft, plan->student);
}

verdict_t plan_notify(const plan_t *plan, draft_t *draft, message_id_t dropped, message_id_t added)
{
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < plan->drop_count && !verdict; i++) {
        verdict = draft_notify(draft, plan->student, plan->drop[i], &(message_t){.id = dropped});
    }
    for (size_t i = 0; i < plan->add_count && !verdict; i++) {
        verdict =
            draft_notify(draft, plan->student, plan->add[i].section, &(message_t){.id = added});
    }
    return verdict;
}

verdict_t plan_defer(const plan_t *plan, const pick_t *drop, size_t drop_count, draft_t *draft)
{
    pick_t add[CHANGE_MAX_SECTIONS];
    change_t change = {add, 0, drop, drop_count};
    for (size_t i = 0; i < plan->add_count; i++) {
        const addition_t *addition = &plan->add[i];
        bool lowest = addition->credits == section_lowest_credits(addition->section->spec);
        if (!addition->held) {
            add[change.add_count++] =
                (pick_t){addition->section->id, lowest ? UNSET : addition->credits};
        }
    }
    event_t event = {.kind = EVENT_WAITLISTED, .student = plan->student->id, .record = &change};
    const waiter_t *waiter = NULL;
    size_t new_places = 0;
    for (size_t i = change.add_count; i-- > 0;) {
        const waiter_t *there =
            student_waiter(plan->student, term_section(plan->term, add[i].section));
        event.section = there || !waiter ? add[i].section : event.section;
        waiter = there ? there : waiter;
        new_places += !there;
    }
    if (change.add_count == 0 || (waiter && waiter->any_lab == plan->any_lab &&
                                  record_equal(&change_type, waiter->change, &change))) {
        return VERDICT_DONE;
    }
    event.number = (plan->any_lab ? WAIT_ANY_LAB : 0) | (waiter && new_places ? WAIT_NEW_LAB : 0);
    return draft_emit(draft, event);
}
