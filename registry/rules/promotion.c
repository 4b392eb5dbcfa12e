/* Always promotes the oldest eligible entry in the whole term, until there is none.
 *
 * An entry becomes eligible only when a section that it wants, or its student, changes. Each such
 * section or student is a lead, kept in a heap under a sequence number that none of its eligible
 * entries is older than. A lead's entry is promoted once no other lead could hold an older one.
 * reach.h says which sections an edit makes leads of. */
#include "registry/rules/promotion.h"

#include <stdlib.h>

#include "registry/rules/entries.h"
#include "registry/rules/judge.h"
#include "registry/rules/lottery/fallback.h"

typedef struct {
    int64_t bound;
    const section_t *section; /* one of these two is NULL */
    const student_t *student;
} lead_t;

typedef struct {
    lead_t *heap;
    size_t count, capacity;
    bool out_of_memory;
    tallies_t tallies;
} leads_t;

static uintptr_t subject_of(lead_t lead)
{
    return lead.section ? (uintptr_t)lead.section : (uintptr_t)lead.student;
}

/* Ties are broken only to bring a lead's copies together. The outcome does not depend on it. */
static bool precedes(lead_t a, lead_t b)
{
    return a.bound != b.bound ? a.bound < b.bound : subject_of(a) < subject_of(b);
}

static void push(leads_t *leads, lead_t lead)
{
    if (leads->count == leads->capacity) {
        size_t capacity = leads->capacity ? leads->capacity * 2 : 16;
        lead_t *heap = realloc(leads->heap, capacity * sizeof *heap);
        if (!heap) {
            leads->out_of_memory = true;
            return;
        }
        leads->heap = heap;
        leads->capacity = capacity;
    }
    size_t at = leads->count++;
    for (; at > 0 && precedes(lead, leads->heap[(at - 1) / 2]); at = (at - 1) / 2) {
        leads->heap[at] = leads->heap[(at - 1) / 2];
    }
    leads->heap[at] = lead;
}

static lead_t pop(leads_t *leads)
{
    lead_t *heap = leads->heap;
    lead_t first = heap[0];
    lead_t last = heap[--leads->count];
    size_t at = 0;
    for (size_t child = 1; child < leads->count; at = child, child = 2 * at + 1) {
        child += child + 1 < leads->count && precedes(heap[child + 1], heap[child]);
        if (!precedes(heap[child], last)) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
}

/* Many events may give the same lead, and it is worth following only once. */
static lead_t pop_with_copies(leads_t *leads)
{
    lead_t lead = pop(leads);
    while (leads->count && !precedes(lead, leads->heap[0])) {
        pop(leads);
    }
    return lead;
}

static void follow_student(leads_t *leads, const student_t *student)
{
    if (student && !TAILQ_EMPTY(&student->waiters)) {
        push(leads, (lead_t){TAILQ_FIRST(&student->waiters)->seq, NULL, student});
    }
}

static void follow_section(leads_t *leads, const section_t *section)
{
    if (section->waiting) {
        push(leads, (lead_t){TAILQ_FIRST(&section->queue)->seq, section, NULL});
    }
}

/* A section's lead finds only entries that have a seat, and an override can do without one. */
static void follow_if_excused(leads_t *leads, const student_t *student)
{
    if (student->overrides) {
        follow_student(leads, student);
    }
}

static void follow_queue(leads_t *leads, const section_t *section)
{
    follow_section(leads, section);
    const place_t *place;
    TAILQ_FOREACH (place, &section->queue, of_section) {
        follow_if_excused(leads, place->waiter->student);
    }
}

/* Those who will take any lab wait in their lecture's queue, and in none of the labs'. */
static void follow_lectures(leads_t *leads, const section_t *lab)
{
    const section_t *other = lab->course->has_components ? lab->course->sections : NULL;
    for (; other; other = other->next_of_course) {
        if (other->waiting_any_lab && other != lab) {
            follow_queue(leads, other);
        }
    }
}

static void follow_seats(leads_t *leads, const section_t *start)
{
    for (const section_t *section = start; section;) {
        follow_section(leads, section);
        follow_lectures(leads, section);
        section = section->crosslisted == start ? NULL : section->crosslisted;
    }
}

/* A student's groups decide which reservations their seats count against. */
static void follow_student_and_seats(leads_t *leads, const student_t *student)
{
    follow_student(leads, student);
    const enrollment_t *enrollment = student ? TAILQ_FIRST(&student->enrollments) : NULL;
    for (; enrollment; enrollment = TAILQ_NEXT(enrollment, of_student)) {
        follow_seats(leads, enrollment->section);
    }
}

static void follow_edit(leads_t *leads, const section_t *section, reach_t reach)
{
    const section_t *other = section;
    do {
        follow_queue(leads, other);
        follow_lectures(leads, other);
        other = other->crosslisted;
    } while (other != section);
    const enrollment_t *held = reach >= REACH_SECTION ? TAILQ_FIRST(&section->roster) : NULL;
    for (; held; held = TAILQ_NEXT(held, of_section)) {
        follow_student(leads, held->student);
    }
    other = reach >= REACH_COURSE ? section->course->sections : NULL;
    for (; other; other = other->next_of_course) {
        follow_queue(leads, other);
    }
}

static void follow_everyone(leads_t *leads, const term_t *term)
{
    leads->count = 0;
    for (size_t i = 0; i < term->catalog_count; i++) {
        follow_section(leads, term->catalog[i]);
    }
    for (size_t i = 0; i < term->students.count; i++) {
        follow_if_excused(leads, term->students.items[i]);
    }
}

/* Adds the event's leads, or returns true if it may concern any entry at all. */
static bool follow_event(leads_t *leads, const term_t *term, const event_t *event)
{
    switch (event->kind) {
    case EVENT_DROPPED:
        follow_seats(leads, term_section(term, event->section));
        follow_student(leads, term_student(term, event->student));
        return false;
    case EVENT_ENROLLED:
    case EVENT_WAITLISTED:
    case EVENT_COMPLETED:
    case EVENT_OVERRIDE_GRANTED:
        follow_student(leads, term_student(term, event->student));
        return false;
    case EVENT_STUDENT_CHANGED:
        follow_student_and_seats(leads, term_student(term, event->student));
        return false;
    case EVENT_LOTTERY_SCHEDULED: /* it may have let go of some sections */
    case EVENT_LOTTERY_CANCELLED:
    case EVENT_LOTTERY_DRAWN:
        return true;
    default:
        return false;
    }
}

static void follow_new_events(leads_t *leads, draft_t *draft, bool everyone)
{
    const event_t *event = draft->promoted_through ? draft->promoted_through->next : draft->first;
    everyone |= draft->edits.all;
    for (; event && !everyone; event = event->next) {
        everyone = follow_event(leads, draft->term, event);
    }
    for (const reached_t *note = draft->edits.first; note && !everyone; note = note->next) {
        const section_t *section = term_section(draft->term, note->section);
        if (section) {
            follow_edit(leads, section, note->reach);
        }
    }
    draft->promoted_through = draft->last;
    draft->edits = (edits_t){0};
    if (everyone) {
        follow_everyone(leads, draft->term);
    }
}

/* Most entries lack a seat, and those rules are also the cheapest to apply. */
static bool is_eligible(leads_t *leads, draft_t *draft, const waiter_t *waiter, plan_t *plan)
{
    plan_resolve(plan, draft->term, waiter->student, waiter->change);
    plan->tallies = &leads->tallies;
    draft->effort++;
    if (plan->lapsed || plan_broken_rules(plan, draft->now, ~RULES_SEATS)) {
        return false;
    }
    return waiter->any_lab ? plan_add_labs(plan, draft->now, 0)
                           : plan_broken_rules(plan, draft->now, RULES_SEATS) == 0;
}

/* The lead's oldest eligible entry, with its plan, or NULL. */
static const waiter_t *first_eligible(leads_t *leads, draft_t *draft, lead_t lead, plan_t *plan)
{
    if (lead.student) {
        const waiter_t *waiter = TAILQ_FIRST(&lead.student->waiters);
        while (waiter && (waiter->seq < lead.bound || !is_eligible(leads, draft, waiter, plan))) {
            waiter = TAILQ_NEXT(waiter, of_student);
        }
        return waiter;
    }
    /* A full section's queue is not worth reading. Where seats are shared it is, since a move
     * between the sections needs no free seat and an override may tip the balance. */
    if (lead.section->crosslisted == lead.section && section_free_seats(lead.section) == 0) {
        return NULL;
    }
    const place_t *place = TAILQ_FIRST(&lead.section->queue);
    while (place && (place->seq < lead.bound || !is_eligible(leads, draft, place->waiter, plan))) {
        place = TAILQ_NEXT(place, of_section);
    }
    return place ? place->waiter : NULL;
}

/* Only older entries become swaps: one that was made later was a second choice. */
static verdict_t make_entry(const waiter_t *waiter, const plan_t *plan, draft_t *draft)
{
    const section_t *rejoined = entry_would_rejoin(plan, draft);
    if (rejoined) {
        return entry_end(waiter, rejoined, MESSAGE_NOTICE_WAIT_LEFT_COURSE, draft);
    }
    int64_t seq = waiter->seq;
    verdict_t verdict = plan_carry_out(plan, draft);
    if (!verdict) {
        verdict = plan_notify(plan, draft, MESSAGE_NOTICE_SWAPPED_OUT, MESSAGE_NOTICE_PROMOTED);
    }
    verdict = verdict ? verdict : entries_make_swaps(plan, seq, draft);
    return verdict ? verdict : fallbacks_review(plan->student, draft);
}

static verdict_t follow_leads(leads_t *leads, draft_t *draft)
{
    verdict_t verdict = VERDICT_DONE;
    while (leads->count && !leads->out_of_memory && !verdict) {
        plan_t plan;
        lead_t lead = pop_with_copies(leads);
        const waiter_t *waiter = first_eligible(leads, draft, lead, &plan);
        if (!waiter) {
            continue;
        }
        lead.bound = waiter->seq;
        if (leads->count == 0 || lead.bound <= leads->heap[0].bound) {
            verdict = make_entry(waiter, &plan, draft);
            follow_new_events(leads, draft, false);
        }
        push(leads, lead);
    }
    return leads->out_of_memory ? VERDICT_FAILED : verdict;
}

static verdict_t promote(draft_t *draft, bool everyone)
{
    if (term_link(draft->term) < 0) {
        return VERDICT_FAILED;
    }
    if (draft->term->waiter_count == 0) {
        draft->promoted_through = draft->last;
        draft->edits = (edits_t){0};
        draft->departures = NULL;
        return VERDICT_DONE;
    }
    const char *actor = draft->actor;
    leads_t leads = {0};
    draft->actor = ACTOR_WAITLIST;
    bool edited = everyone || draft->edits.all || draft->edits.first;
    verdict_t verdict = edited ? entries_end_overdue(draft) : VERDICT_DONE;
    follow_new_events(&leads, draft, everyone);
    verdict = verdict ? verdict : follow_leads(&leads, draft);
    draft->departures = NULL;
    draft->actor = actor;
    draft->effort += leads.tallies.effort;
    tallies_clear(&leads.tallies);
    free(leads.heap);
    return verdict;
}

verdict_t draft_promote(draft_t *draft)
{
    return promote(draft, false);
}

verdict_t promotion_review_all(draft_t *draft)
{
    return promote(draft, true);
}
