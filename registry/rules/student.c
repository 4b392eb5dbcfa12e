#include "registry/rules/student.h"

#include <string.h>

#include "registry/rules/entries.h"
#include "registry/rules/judge.h"
#include "registry/rules/overrides.h"

static verdict_t make_plan(draft_t *draft, const char *id, const change_t *change,
                           const authority_t *authority, plan_t *plan)
{
    student_t *student;
    verdict_t verdict = draft_student(draft, id, &student);
    verdict = verdict ? verdict : change_check(draft->term, change, draft->pool, &draft->problems);
    if (!verdict && authority && authority->overrides) {
        verdict = draft_require_reason(draft, authority->reason);
    }
    if (!verdict && term_link(draft->term) < 0) {
        verdict = VERDICT_FAILED;
    }
    if (!verdict) {
        plan_resolve(plan, draft->term, student, change);
    }
    return verdict;
}

rule_set_t authority_waives(const authority_t *authority)
{
    return authority ? authority->overrides | RULES_TIMING : 0;
}

/* Records an override for each breach of a rule that the authority sets aside. */
static verdict_t record_overrides(draft_t *draft, const plan_t *plan, const authority_t *authority)
{
    problem_t *breaches = NULL;
    if (!authority || !authority->overrides) {
        return VERDICT_DONE;
    }
    if (plan_judge(plan, draft->now, ~authority->overrides, draft->pool, &breaches) ==
        VERDICT_FAILED) {
        return VERDICT_FAILED;
    }
    for (const problem_t *breach = breaches; breach; breach = breach->next) {
        if (override_grant_once(draft, plan->student->id, breach->section, breach->code,
                                authority->reason) != VERDICT_DONE) {
            return VERDICT_FAILED;
        }
    }
    return VERDICT_DONE;
}

static bool needs_notice(const draft_t *draft, const authority_t *authority)
{
    return strcmp(draft->actor, ACTOR_STUDENT) != 0 && !(authority && authority->quiet);
}

static verdict_t carry_out(draft_t *draft, const plan_t *plan, const authority_t *authority)
{
    verdict_t verdict = record_overrides(draft, plan, authority);
    verdict = verdict ? verdict : plan_carry_out(plan, draft);
    if (!verdict && needs_notice(draft, authority)) {
        verdict = plan_notify(plan, draft,
                              plan->withdraws ? MESSAGE_NOTICE_WITHDRAWN : MESSAGE_NOTICE_DROPPED,
                              MESSAGE_NOTICE_ENROLLED);
    }
    verdict = verdict ? verdict : entries_make_swaps(plan, INT64_MAX, draft);
    return verdict ? verdict : entries_note_departures(plan, draft);
}

static verdict_t judge_and_carry_out(draft_t *draft, const plan_t *plan,
                                     const authority_t *authority)
{
    verdict_t verdict =
        plan_judge(plan, draft->now, authority_waives(authority), draft->pool, &draft->problems);
    return verdict ? verdict : carry_out(draft, plan, authority);
}

verdict_t change_make(draft_t *draft, const char *student, const change_t *change,
                      const authority_t *authority)
{
    plan_t plan;
    verdict_t verdict = make_plan(draft, student, change, authority, &plan);
    return verdict ? verdict : judge_and_carry_out(draft, &plan, authority);
}

verdict_t change_withdraw(draft_t *draft, const char *student, const change_t *change,
                          const authority_t *authority)
{
    if (change->add_count > 0 || change->drop_count == 0) {
        return draft_tell(draft, VERDICT_INVALID, MESSAGE(INVALID_WITHDRAWAL));
    }
    plan_t plan;
    verdict_t verdict = make_plan(draft, student, change, authority, &plan);
    plan.withdraws = true;
    return verdict ? verdict : judge_and_carry_out(draft, &plan, authority);
}

/* How many of the entry's sections the plan would also wait for. */
static size_t sections_in_common(const waiter_t *waiter, const plan_t *plan)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->add_count; i++) {
        count +=
            !plan->add[i].held && student_waiter(plan->student, plan->add[i].section) == waiter;
    }
    return count;
}

static size_t sections_awaited(const plan_t *plan)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->add_count; i++) {
        count += !plan->add[i].held;
    }
    return count;
}

static bool awaits(const plan_t *plan, const section_t *section)
{
    for (size_t i = 0; i < plan->add_count; i++) {
        if (plan->add[i].section == section) {
            return !plan->add[i].held;
        }
    }
    return false;
}

/* Whether the section is a lab, or the like, of one that both the entry and the plan wait for. */
static bool is_lab_of_common(const waiter_t *waiter, const plan_t *plan, const section_t *section)
{
    const place_t *place = section_is_lecture(section) ? NULL : waiter->places;
    while (place && (place->section->course != section->course || !awaits(plan, place->section))) {
        place = place->next;
    }
    return place != NULL;
}

/* Whether the entry and the plan wait for the same sections, labs apart. The student may have got
 * some of the entry's since, such as its lecture with another lab, and those do not count. */
static bool is_same_wait(const waiter_t *waiter, const plan_t *plan)
{
    bool same = true;
    for (const place_t *place = waiter->places; place && same; place = place->next) {
        same = awaits(plan, place->section) || student_enrollment(plan->student, place->section) ||
               is_lab_of_common(waiter, plan, place->section);
    }
    for (size_t i = 0; i < plan->add_count && same; i++) {
        const section_t *section = plan->add[i].section;
        same = plan->add[i].held || student_waiter(plan->student, section) == waiter ||
               is_lab_of_common(waiter, plan, section);
    }
    return same;
}

static verdict_t check_queues(draft_t *draft, const plan_t *plan)
{
    for (size_t i = 0; i < plan->add_count; i++) {
        const section_t *section = plan->add[i].section;
        if (!plan->add[i].held && queue_is_shut_to(section, plan->student)) {
            return draft_tell(draft, VERDICT_REFUSED,
                              MESSAGE(WAITLIST_LIMIT_QUEUE, .section = section->id,
                                      .course = section->spec->course));
        }
    }
    return VERDICT_DONE;
}

static verdict_t check_entry_limit(draft_t *draft, const plan_t *plan)
{
    if (sections_awaited(plan) > WAITLIST_ENTRY_SECTIONS) {
        return draft_tell(draft, VERDICT_REFUSED,
                          MESSAGE(WAITLIST_LIMIT_SECTIONS, .limit = WAITLIST_ENTRY_SECTIONS));
    }
    int32_t limit = draft->term->settings->max_waitlists;
    int32_t entries = 0;
    const waiter_t *waiter;
    TAILQ_FOREACH (waiter, &plan->student->waiters, of_student) {
        if (sections_in_common(waiter, plan) > 0) {
            return VERDICT_DONE;
        }
        entries++;
    }
    if (limit == UNSET || entries < limit) {
        return VERDICT_DONE;
    }
    if (limit == 0) {
        return draft_tell(draft, VERDICT_REFUSED, MESSAGE(WAITLIST_LIMIT_NONE));
    }
    return draft_tell(draft, VERDICT_REFUSED, MESSAGE(WAITLIST_LIMIT_ENTRIES, .limit = limit));
}

static verdict_t queue_up(draft_t *draft, const plan_t *plan, const change_t *change,
                          const authority_t *authority)
{
    verdict_t verdict = record_overrides(draft, plan, authority);
    bool keeps_turn = false;
    const waiter_t *waiter = TAILQ_FIRST(&plan->student->waiters);
    for (const waiter_t *next; waiter && !verdict; waiter = next) {
        next = TAILQ_NEXT(waiter, of_student);
        if (sections_in_common(waiter, plan) == 0) {
            continue;
        }
        if (!keeps_turn && is_same_wait(waiter, plan)) {
            keeps_turn = true;
        } else {
            verdict = waiter_remove(waiter, draft);
        }
    }
    size_t before = draft->event_count;
    verdict = verdict ? verdict : plan_defer(plan, change->drop, change->drop_count, draft);
    if (!verdict && draft->event_count > before && needs_notice(draft, authority)) {
        const section_t *section = plan->add[0].section;
        verdict = draft_notify(draft, plan->student, section, MESSAGE(NOTICE_WAITLISTED));
    }
    return verdict ? verdict : overrides_expire(draft, plan->student);
}

static verdict_t join(draft_t *draft, const char *student, const change_t *change,
                      const authority_t *authority, bool any_lab)
{
    if (change->add_count == 0) {
        return draft_tell(draft, VERDICT_INVALID, MESSAGE(INVALID_EMPTY_WAIT));
    }
    plan_t plan;
    rule_set_t waived = authority_waives(authority);
    verdict_t verdict = make_plan(draft, student, change, authority, &plan);
    if (verdict) {
        return verdict;
    }
    if (any_lab ? plan_add_labs(&plan, draft->now, waived)
                : !plan_broken_rules(&plan, draft->now, waived)) {
        return carry_out(draft, &plan, authority);
    }
    plan_t with_seats = plan;
    waived |= RULES_SEATS;
    verdict = any_lab ? plan_judge_with_labs(&with_seats, draft->now, waived, draft->pool,
                                             &draft->problems)
                      : plan_judge(&plan, draft->now, waived, draft->pool, &draft->problems);
    verdict = verdict ? verdict : check_queues(draft, &plan);
    verdict = verdict ? verdict : check_entry_limit(draft, &plan);
    plan.any_lab = any_lab;
    return verdict ? verdict : queue_up(draft, &plan, change, authority);
}

verdict_t waitlist_join(draft_t *draft, const char *student, const change_t *change,
                        const authority_t *authority)
{
    return join(draft, student, change, authority, false);
}

verdict_t waitlist_join_any_lab(draft_t *draft, const char *student, const change_t *change,
                                const authority_t *authority)
{
    return join(draft, student, change, authority, true);
}

verdict_t waitlist_leave(draft_t *draft, const char *student_id, const char *section_id)
{
    student_t *student;
    section_t *section;
    verdict_t verdict = draft_student(draft, student_id, &student);
    verdict = verdict ? verdict : draft_section(draft, section_id, &section);
    const waiter_t *waiter = verdict ? NULL : student_waiter(student, section);
    if (!waiter) {
        return verdict;
    }
    verdict = waiter_remove(waiter, draft);
    verdict = verdict ? verdict : overrides_expire(draft, student);
    if (!verdict && needs_notice(draft, NULL)) {
        verdict = draft_notify(draft, student, section, MESSAGE(NOTICE_UNWAITLISTED));
    }
    return verdict;
}

verdict_t cart_save(draft_t *draft, const char *id, const change_t *cart)
{
    static const change_t empty;
    student_t *student;
    verdict_t verdict = draft_student(draft, id, &student);
    verdict = verdict ? verdict : change_check(draft->term, cart, draft->pool, &draft->problems);
    if (verdict || record_equal(&change_type, cart, student->cart ? student->cart : &empty)) {
        return verdict;
    }
    return draft_emit(draft, (event_t){.kind = EVENT_CART_SAVED, .student = id, .record = cart});
}

/* Copies the picks of sections that are still offered, in courses that `made` did not add. */
static size_t keep_unsettled(const term_t *term, const change_t *made, const pick_t *picks,
                             size_t count, pick_t *kept)
{
    size_t kept_count = 0;
    for (const pick_t *pick = picks; count-- > 0; pick++) {
        const section_t *section = term_section(term, pick->section);
        for (size_t i = 0; section && i < made->add_count; i++) {
            section = term_section(term, made->add[i].section)->course == section->course ? NULL
                                                                                          : section;
        }
        if (section) {
            kept[kept_count++] = (pick_t){section->id, pick->credits};
        }
    }
    return kept_count;
}

verdict_t cart_settle(draft_t *draft, const char *id, const change_t *made)
{
    const change_t *cart = term_student(draft->term, id)->cart;
    if (!cart) {
        return VERDICT_DONE;
    }
    change_t *rest = MMPOOL_NEW(draft->pool, change_t);
    pick_t *picks = MMPOOL_ARRAY(draft->pool, pick_t, cart->add_count + cart->drop_count);
    if (!rest || !picks) {
        return VERDICT_FAILED;
    }
    rest->add = picks;
    rest->add_count = keep_unsettled(draft->term, made, cart->add, cart->add_count, picks);
    rest->drop = picks += rest->add_count;
    /* A cart drops only to make room. */
    if (rest->add_count > 0) {
        rest->drop_count = keep_unsettled(draft->term, made, cart->drop, cart->drop_count, picks);
    }
    return record_equal(&change_type, rest, cart)
               ? VERDICT_DONE
               : draft_emit(draft,
                            (event_t){.kind = EVENT_CART_SAVED, .student = id, .record = rest});
}

verdict_t notices_mark_read(draft_t *draft, const char *id, int64_t seq)
{
    student_t *student;
    verdict_t verdict = draft_student(draft, id, &student);
    const notice_t *notice = verdict ? NULL : student->notices;
    while (notice && notice->event.seq > seq) {
        notice = notice->next;
    }
    if (!notice || notice->event.seq <= student->notices_read) {
        return verdict;
    }
    return draft_emit(
        draft, (event_t){.kind = EVENT_NOTICES_READ, .student = id, .number = notice->event.seq});
}

verdict_t student_sign_out(draft_t *draft, const char *id)
{
    student_t *student;
    verdict_t verdict = draft_student(draft, id, &student);
    return verdict ? verdict
                   : draft_emit(draft, (event_t){.kind = EVENT_SIGNED_OUT, .student = id});
}
