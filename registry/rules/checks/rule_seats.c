/* Whether there is a seat, and whether it is this student's to take. */
#include <stdlib.h>
#include <strings.h>

#include "registry/rules/trial.h"

#define CLAIMS_MAX 64

/* The reservations in force on a section's shared seats, one for each group. */
typedef struct {
    size_t count;
    int32_t seats;
    reservation_t each[CLAIMS_MAX];
} claims_t;

/* The claims that a ring's rosters left unfilled when the term was at `seq`. */
typedef struct {
    int64_t seq;
    claims_t unfilled;
} tally_t;

/* The shared seats that are free when the plan comes to its `index`th addition. */
static int32_t shared_seats_left(const plan_t *plan, size_t index)
{
    const section_t *section = plan->add[index].section;
    int32_t left = section_shared_free_seats(section);
    for (size_t i = 0; i < plan->drop_count; i++) {
        left += sections_share_seats(section, plan->drop[i]);
    }
    for (size_t i = 0; i < index; i++) {
        left -= !plan->add[i].held && sections_share_seats(section, plan->add[i].section);
    }
    return left;
}

static bool is_full(const plan_t *plan, size_t index)
{
    const section_t *section = plan->add[index].section;
    return section->enrolled >= section->spec->capacity || shared_seats_left(plan, index) <= 0;
}

void rule_section_full(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; i < plan->add_count; i++) {
        const section_t *section = plan->add[i].section;
        if (plan->add[i].held || !is_full(plan, i)) {
            continue;
        }
        if (queue_is_shut_to(section, plan->student)) {
            trial_report(trial, section, NULL, MESSAGE(SECTION_FULL_QUEUE_TOO));
        } else {
            trial_report(trial, section, NULL,
                         section->spec->capacity ? MESSAGE(SECTION_FULL_TAKEN)
                                                 : MESSAGE(SECTION_FULL_NO_SEATS));
        }
    }
}

/* Cross-listed sections often repeat one reservation, so a group's largest counts, once. */
static void add_claim(claims_t *claims, const reservation_t *reservation)
{
    size_t i = 0;
    while (i < claims->count && strcasecmp(claims->each[i].group, reservation->group) != 0) {
        i++;
    }
    int32_t before = i < claims->count ? claims->each[i].seats : 0;
    if (i < CLAIMS_MAX && reservation->seats > before) {
        claims->each[i] = *reservation;
        claims->seats += reservation->seats - before;
        claims->count += i == claims->count;
    }
}

/* A fixed start, so that every section of a ring counts its reservations in the same order. */
static const section_t *ring_start(const section_t *section)
{
    const section_t *start = section;
    for (const section_t *at = section->crosslisted; at != section; at = at->crosslisted) {
        start = at->number < start->number ? at : start;
    }
    return start;
}

static void gather_claims(claims_t *claims, const section_t *start, int64_t now)
{
    claims->count = 0;
    claims->seats = 0;
    const section_t *section = start;
    do {
        for (size_t i = 0; i < section->spec->reservation_count; i++) {
            const reservation_t *reservation = &section->spec->reservations[i];
            if (!reservation->until || now < reservation->until) {
                add_claim(claims, reservation);
            }
        }
        section = section->crosslisted;
    } while (section != start);
}

/* Counts the student against the first unfilled reservation for one of their groups. */
static bool use_claim(claims_t *claims, const student_t *student)
{
    for (size_t i = 0; i < claims->count; i++) {
        if (claims->each[i].seats > 0 && student_in_group(student, claims->each[i].group)) {
            claims->each[i].seats--;
            claims->seats--;
            return true;
        }
    }
    return false;
}

static void count_enrolled(claims_t *claims, const section_t *start, const plan_t *plan)
{
    const section_t *section = start;
    do {
        const enrollment_t *enrollment = TAILQ_FIRST(&section->roster);
        for (; enrollment && claims->seats; enrollment = TAILQ_NEXT(enrollment, of_section)) {
            if (plan->tallies) {
                plan->tallies->effort++;
            }
            if (enrollment->student != plan->student || !plan_drops(plan, section)) {
                use_claim(claims, enrollment->student);
            }
        }
        section = section->crosslisted;
    } while (section != start);
}

/* Whether the plan gives up a seat of the ring that may be counted against a claim. */
static bool may_free_claim(const claims_t *claims, const section_t *start, const plan_t *plan)
{
    bool leaves = false;
    for (size_t i = 0; i < plan->drop_count; i++) {
        leaves |= plan->drop[i] == start || sections_share_seats(start, plan->drop[i]);
    }
    for (size_t i = 0; i < claims->count && leaves; i++) {
        if (student_in_group(plan->student, claims->each[i].group)) {
            return true;
        }
    }
    return false;
}

/* NULL when out of memory, which only costs counting again. */
static tally_t *tally_of(tallies_t *tallies, const section_t *start)
{
    tally_t *tally = index_find(&tallies->of_ring, start->id);
    if (tally) {
        return tally;
    }
    tally = calloc(1, sizeof *tally);
    if (tally && index_add(&tallies->of_ring, start->id, tally) < 0) {
        free(tally);
        return NULL;
    }
    return tally;
}

void tallies_clear(tallies_t *tallies)
{
    for (size_t i = 0; i < tallies->of_ring.count; i++) {
        free(tallies->of_ring.items[i]);
    }
    index_clear(&tallies->of_ring);
}

static void leave_unfilled(claims_t *claims, const section_t *start, const plan_t *plan)
{
    bool alike = plan->tallies && !may_free_claim(claims, start, plan);
    tally_t *tally = alike ? tally_of(plan->tallies, start) : NULL;
    if (tally && tally->seq == plan->term->seq) {
        *claims = tally->unfilled;
        return;
    }
    count_enrolled(claims, start, plan);
    if (tally) {
        *tally = (tally_t){plan->term->seq, *claims};
    }
}

static void report_reserved(trial_t *trial, const section_t *section, const reservation_t *claim)
{
    message_id_t id = claim->until ? MESSAGE_RESERVED_UNTIL : MESSAGE_RESERVED_GROUP;
    trial_report(trial, section, NULL,
                 &(message_t){.id = id, .group = claim->group, .time = claim->until});
}

/* Leave to overfill a section covers its reserved seats. Otherwise the student would become
 * eligible when someone else took the last of them, and nothing looks for waiters then. */
static bool may_overfill(const plan_t *plan, size_t index)
{
    return student_override(plan->student, plan->add[index].section, rule_name(RULE_SECTION_FULL));
}

void rule_reserved(trial_t *trial)
{
    const plan_t *plan = trial->plan;
    for (size_t i = 0; i < plan->add_count; i++) {
        if (plan->add[i].held || is_full(plan, i) || may_overfill(plan, i)) {
            continue;
        }
        const section_t *start = ring_start(plan->add[i].section);
        int32_t left = shared_seats_left(plan, i);
        claims_t claims;
        gather_claims(&claims, start, trial->now);
        if (left > claims.seats) {
            continue;
        }
        leave_unfilled(&claims, start, plan);
        if (left > claims.seats || use_claim(&claims, plan->student)) {
            continue;
        }
        for (size_t j = 0; j < claims.count; j++) {
            if (claims.each[j].seats > 0) {
                report_reserved(trial, plan->add[i].section, &claims.each[j]);
                break;
            }
        }
    }
}
