#include "registry/rules/lottery/fallback.h"

#include "registry/rules/entries.h"
#include "registry/rules/judge.h"
#include "registry/rules/lottery/choice.h"

/* The seats that could be given up, best first. Those with one `parcel` go or stay together. */
typedef struct {
    size_t count;
    struct {
        const section_t *section;
        size_t parcel;
        bool goes;
    } seats[CHANGE_MAX_SECTIONS];
    size_t own_drops; /* the plan's first drops, which are the student's own idea */
} fallbacks_t;

static bool is_listed(const fallbacks_t *fallbacks, const section_t *section)
{
    for (size_t i = 0; i < fallbacks->count; i++) {
        if (fallbacks->seats[i].section == section) {
            return true;
        }
    }
    return false;
}

/* Whether this choice or a better one that the student has needs the section too. */
static bool is_needed(const plan_t *plan, size_t index, const section_t *section)
{
    const choice_t *choices = plan->student->ballot->choices;
    for (size_t i = 0; i <= index; i++) {
        if (choice_has(&choices[i], section) && (i == index || choice_is_kept(&choices[i], plan))) {
            return true;
        }
    }
    return false;
}

static void offer(fallbacks_t *fallbacks, const plan_t *plan, size_t index,
                  const section_t *section, size_t parcel)
{
    if (fallbacks->count < CHANGE_MAX_SECTIONS && choice_gain(plan, section) &&
        !is_listed(fallbacks, section) && !is_needed(plan, index, section)) {
        fallbacks->seats[fallbacks->count].section = section;
        fallbacks->seats[fallbacks->count].parcel = parcel;
        fallbacks->seats[fallbacks->count++].goes = false;
    }
}

static void gather(fallbacks_t *fallbacks, const plan_t *plan, size_t index,
                   const receipt_t *receipt)
{
    const ballot_t *ballot = plan->student->ballot;
    fallbacks->count = 0;
    for (size_t i = index + 1; i < ballot->choice_count; i++) {
        const change_t *change = &ballot->choices[i].change;
        fate_t fate = receipt->results[i].fate;
        bool has_it = fate == FATE_WON ||
                      (fate == FATE_WAITLISTED && choice_is_kept(&ballot->choices[i], plan));
        for (size_t j = 0; has_it && j < change->add_count; j++) {
            offer(fallbacks, plan, index, term_section(plan->term, change->add[j].section), i);
        }
    }
    for (size_t i = ballot->choice_count, parcel = i; i < receipt->count; i++) {
        const section_t *section = receipt->results[i].section;
        parcel = section->course == receipt->results[parcel].section->course ? parcel : i;
        offer(fallbacks, plan, index, section, parcel);
    }
}

/* Has the seats of parcels `from` to `to` go or stay, and the plan drop all that go. */
static void set_parcels(fallbacks_t *fallbacks, plan_t *plan, size_t from, size_t to, bool goes)
{
    plan->drop_count = fallbacks->own_drops;
    for (size_t i = 0; i < fallbacks->count; i++) {
        if (fallbacks->seats[i].parcel >= from && fallbacks->seats[i].parcel <= to) {
            fallbacks->seats[i].goes = goes;
        }
        if (fallbacks->seats[i].goes && plan->drop_count < CHANGE_MAX_SECTIONS) {
            plan->drop[plan->drop_count++] = fallbacks->seats[i].section;
        }
    }
}

/* A placement stood in for a choice in its block, so it goes even if the rules allow both. Returns
 * its parcel, or SIZE_MAX. */
static size_t stand_in(const fallbacks_t *fallbacks, const plan_t *plan)
{
    size_t first_placed = plan->student->ballot->choice_count;
    for (size_t i = fallbacks->count; i-- > 0 && fallbacks->seats[i].parcel >= first_placed;) {
        const block_t *block = fallbacks->seats[i].section->conditions->block;
        for (size_t j = 0; j < plan->add_count; j++) {
            if (plan->add[j].section->conditions->block == block) {
                return fallbacks->seats[i].parcel;
            }
        }
    }
    return SIZE_MAX;
}

bool fallbacks_give_way(plan_t *plan, size_t index, const receipt_t *receipt, int64_t now)
{
    fallbacks_t fallbacks;
    gather(&fallbacks, plan, index, receipt);
    fallbacks.own_drops = 0;
    for (size_t i = 0; i < plan->drop_count; i++) {
        if (!is_listed(&fallbacks, plan->drop[i])) {
            plan->drop[fallbacks.own_drops++] = plan->drop[i];
        }
    }
    size_t forced = stand_in(&fallbacks, plan);
    set_parcels(&fallbacks, plan, forced, forced, true);
    bool wanted = choice_unwanted(plan, index, receipt) == FATE_OPEN;
    rule_set_t beyond_help = RULES_TIMING;
    beyond_help |= RULES_SEATS | RULE_PREREQUISITE;
    rule_set_t broken = fallbacks.count ? plan_broken_rules(plan, now, beyond_help) : 0;
    if (wanted && !broken) {
        return true;
    }
    /* Give up everything, and take back what can be, best first. A drop can strand a corequisite,
     * and otherwise only mends. What no drop mends is no reason for one. */
    set_parcels(&fallbacks, plan, 0, SIZE_MAX, true);
    rule_set_t ignored = ~(broken | RULE_COREQUISITE);
    ignored |= plan_broken_rules(plan, now, ignored) & broken;
    wanted = wanted || choice_unwanted(plan, index, receipt) == FATE_OPEN;
    for (size_t i = 0; i < fallbacks.count && wanted; i++) {
        size_t parcel = fallbacks.seats[i].parcel;
        if (parcel != forced && (i == 0 || parcel != fallbacks.seats[i - 1].parcel)) {
            set_parcels(&fallbacks, plan, parcel, parcel, false);
            if (plan_broken_rules(plan, now, ignored) || choice_unwanted(plan, index, receipt)) {
                set_parcels(&fallbacks, plan, parcel, parcel, true);
            }
        }
    }
    return wanted;
}

verdict_t fallbacks_defer(const plan_t *plan, draft_t *draft)
{
    pick_t drop[CHANGE_MAX_SECTIONS];
    for (size_t i = 0; i < plan->drop_count; i++) {
        drop[i] = (pick_t){plan->drop[i]->id, UNSET};
    }
    return plan_defer(plan, drop, plan->drop_count, draft);
}

/* The entry that the draw made for the choice, if the student still has it. */
static const waiter_t *entry_for(const term_t *term, const student_t *student,
                                 const choice_t *choice)
{
    const waiter_t *waiter;
    TAILQ_FOREACH (waiter, &student->waiters, of_student) {
        const place_t *place = waiter->places;
        while (place && choice_has(choice, place->section)) {
            place = place->next;
        }
        if (!place && waiter->seq > term->lottery.ordered_seq &&
            waiter->seq < student->receipt->seq) {
            break;
        }
    }
    return waiter;
}

verdict_t fallbacks_review(const student_t *student, draft_t *draft)
{
    receipt_t receipt;
    result_t room[RECEIPT_MAX_RESULTS];
    if (!student->ballot || TAILQ_EMPTY(&student->waiters) ||
        !receipt_read(draft->term, student, &receipt, room)) {
        return VERDICT_DONE;
    }
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < student->ballot->choice_count && !verdict; i++) {
        const waiter_t *waiter = room[i].fate == FATE_WAITLISTED
                                     ? entry_for(draft->term, student, &student->ballot->choices[i])
                                     : NULL;
        if (!waiter) {
            continue;
        }
        plan_t plan;
        plan_resolve(&plan, draft->term, student, waiter->change);
        plan.any_lab = waiter->any_lab;
        verdict =
            fallbacks_give_way(&plan, i, &receipt, draft->now)
                ? fallbacks_defer(&plan, draft)
                : entry_end(waiter, waiter->places->section, MESSAGE_NOTICE_WAIT_OUTRANKED, draft);
    }
    return verdict;
}
