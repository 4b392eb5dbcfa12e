#include "registry/rules/plan.h"

#include <string.h>

#include "registry/model/text.h"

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
    if (!text_is_id(pick->section)) {
        return problem_add(pool, problems, VERDICT_UNKNOWN, (problem_t){.code = "unknown_section"},
                           "There is no section with that id.");
    }
    problem_t problem = {.code = "unknown_section", .section = pick->section};
    const section_t *section = term_section(term, pick->section);
    if (!section) {
        return problem_add(pool, problems, VERDICT_UNKNOWN, problem, "There is no section %s.",
                           pick->section);
    }
    const section_spec_t *spec = section->spec;
    if (pick->credits == UNSET || section_offers_credits(spec, pick->credits)) {
        return VERDICT_DONE;
    }
    problem.code = "invalid_request";
    double lowest = section_lowest_credits(spec) / 100.0;
    if (spec->max_credits <= spec->credits) {
        return problem_add(pool, problems, VERDICT_INVALID, problem,
                           "Section %s is taken for %g credits.", section->id, lowest);
    }
    return problem_add(pool, problems, VERDICT_INVALID, problem,
                       "Section %s is taken for %g %s %g credits.", section->id, lowest,
                       spec->credits_either ? "or" : "to", spec->max_credits / 100.0);
}

verdict_t change_check(const term_t *term, const change_t *change, mmpool_t *pool,
                       problem_t **problems)
{
    problem_t invalid = {.code = "invalid_request"};
    if (change->add_count > CHANGE_MAX_SECTIONS || change->drop_count > CHANGE_MAX_SECTIONS) {
        return problem_add(pool, problems, VERDICT_INVALID, invalid,
                           "One change can add %d sections at most, and drop as many.",
                           CHANGE_MAX_SECTIONS);
    }
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < change->add_count && !verdict; i++) {
        verdict = check_pick(term, &change->add[i], pool, problems);
    }
    for (size_t i = 0; i < change->drop_count && !verdict; i++) {
        invalid.section = change->drop[i].section;
        verdict = check_pick(term, &change->drop[i], pool, problems);
        if (!verdict && is_picked(change->add, change->add_count, invalid.section)) {
            verdict = problem_add(pool, problems, VERDICT_INVALID, invalid,
                                  "Section %s cannot be both added and dropped.", invalid.section);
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

bool plan_resolve(plan_t *plan, const term_t *term, const student_t *student,
                  const change_t *change)
{
    plan->term = term;
    plan->student = student;
    plan->add_count = 0;
    plan->drop_count = 0;
    for (size_t i = 0; i < change->add_count && i < CHANGE_MAX_SECTIONS; i++) {
        const section_t *section = term_section(term, change->add[i].section);
        if (!section) {
            return false;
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
    return true;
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

verdict_t plan_carry_out(const plan_t *plan, draft_t *draft)
{
    verdict_t verdict = VERDICT_DONE;
    event_t event = {.kind = EVENT_DROPPED, .student = plan->student->id};
    for (size_t i = 0; i < plan->drop_count && !verdict; i++) {
        event.section = plan->drop[i]->id;
        verdict = draft_emit(draft, event);
    }
    event.kind = EVENT_ENROLLED;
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
    return verdict;
}

verdict_t plan_notify(const plan_t *plan, draft_t *draft, const char *kind, const char *who)
{
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < plan->drop_count && !verdict; i++) {
        const section_t *section = plan->drop[i];
        verdict = draft_notify(draft, plan->student, section, "dropped",
                               "%s dropped you from %s (section %s).", who, section->spec->course,
                               section->id);
    }
    for (size_t i = 0; i < plan->add_count && !verdict; i++) {
        const section_t *section = plan->add[i].section;
        verdict =
            draft_notify(draft, plan->student, section, kind, "%s enrolled you in %s (section %s).",
                         who, section->spec->course, section->id);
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
    if (change.add_count == 0) {
        return VERDICT_DONE;
    }
    const waiter_t *waiter = student_waiter(plan->student, term_section(plan->term, add->section));
    if (waiter && record_equal(&change_type, waiter->change, &change)) {
        return VERDICT_DONE;
    }
    return draft_emit(draft, (event_t){.kind = EVENT_WAITLISTED,
                                       .student = plan->student->id,
                                       .section = add->section,
                                       .record = &change});
}
