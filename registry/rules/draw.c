#include "registry/rules/draw.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "registry/rules/judge.h"

typedef struct {
    const student_t *student;
    size_t tier;
    unsigned char ticket[crypto_hash_sha256_BYTES];
    size_t next_choice;
    size_t won, waiting;
} entrant_t;

typedef struct {
    entrant_t *entrant;
    const change_t *choice;
} miss_t;

typedef struct {
    draft_t *draft;
    int64_t first_seq; /* enrolments from this one on were won in this draw */
    entrant_t *entrants;
    size_t count;
    miss_t *misses; /* in the order they happened */
    size_t miss_count;
} draw_t;

static entrant_t enter(const lottery_t *lottery, const student_t *student)
{
    entrant_t entrant = {.student = student};
    while (entrant.tier < lottery->spec->priority_count &&
           !student_in_group(student, lottery->spec->priority[entrant.tier].name)) {
        entrant.tier++;
    }
    crypto_hash_sha256_state state;
    crypto_hash_sha256_init(&state);
    crypto_hash_sha256_update(&state, (const unsigned char *)lottery->seed, strlen(lottery->seed));
    crypto_hash_sha256_update(&state, (const unsigned char *)":", 1);
    crypto_hash_sha256_update(&state, (const unsigned char *)student->id, strlen(student->id));
    crypto_hash_sha256_final(&state, entrant.ticket);
    return entrant;
}

static int draw_order(const void *left, const void *right)
{
    const entrant_t *a = left;
    const entrant_t *b = right;
    if (a->tier != b->tier) {
        return a->tier < b->tier ? -1 : 1;
    }
    return memcmp(a->ticket, b->ticket, sizeof a->ticket);
}

static verdict_t line_up(draw_t *draw)
{
    const term_t *term = draw->draft->term;
    size_t choices = 0;
    draw->entrants = calloc(term->lottery.ballots + 1, sizeof *draw->entrants);
    for (size_t i = 0; draw->entrants && i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        if (student->ballot && !student->cancelled) {
            draw->entrants[draw->count++] = enter(&term->lottery, student);
            choices += student->ballot->choice_count;
        }
    }
    draw->misses = calloc(choices + 1, sizeof *draw->misses);
    if (!draw->entrants || !draw->misses) {
        return VERDICT_FAILED;
    }
    qsort(draw->entrants, draw->count, sizeof *draw->entrants, draw_order);
    return VERDICT_DONE;
}

/* Gives the entrant the best remaining choice that the rules allow. */
static verdict_t take_turn(draw_t *draw, entrant_t *entrant)
{
    const ballot_t *ballot = entrant->student->ballot;
    while (entrant->next_choice < ballot->choice_count) {
        const change_t *choice = &ballot->choices[entrant->next_choice++];
        plan_t plan;
        plan_resolve(&plan, draw->draft->term, entrant->student, choice);
        if (plan.lapsed || !plan.add_count) {
            continue;
        }
        rule_set_t broken = plan_broken_rules(&plan, draw->draft->now, RULES_TIMING);
        if (!broken) {
            entrant->won++;
            return plan_carry_out(&plan, draw->draft);
        }
        if (!(broken & ~RULES_SEATS)) {
            draw->misses[draw->miss_count++] = (miss_t){entrant, choice};
        }
    }
    return VERDICT_DONE;
}

static verdict_t draw_tier(draw_t *draw, entrant_t *tier, size_t count)
{
    verdict_t verdict = VERDICT_DONE;
    for (bool forward = true, more = true; more && !verdict; forward = !forward) {
        more = false;
        for (size_t i = 0; i < count && !verdict; i++) {
            entrant_t *entrant = &tier[forward ? i : count - 1 - i];
            verdict = take_turn(draw, entrant);
            more |= entrant->next_choice < entrant->student->ballot->choice_count;
        }
    }
    return verdict;
}

/* If a lower choice won another section of the same course, getting in will replace that one. */
static size_t find_fallbacks(const draw_t *draw, const plan_t *plan,
                             pick_t drop[CHANGE_MAX_SECTIONS])
{
    size_t count = 0;
    const enrollment_t *held;
    TAILQ_FOREACH (held, &plan->student->enrollments, of_student) {
        for (size_t i = 0; i < plan->add_count && held->seq >= draw->first_seq; i++) {
            const section_t *wanted = plan->add[i].section;
            if (wanted != held->section && wanted->course == held->section->course &&
                section_same_component(wanted, held->section) && count < CHANGE_MAX_SECTIONS) {
                drop[count++] = (pick_t){held->section->id, UNSET};
                break;
            }
        }
    }
    return count;
}

static bool may_wait(const plan_t *plan)
{
    int32_t limit = plan->term->settings->max_waitlists;
    int32_t entries = 0;
    const waiter_t *waiter;
    TAILQ_FOREACH (waiter, &plan->student->waiters, of_student) {
        entries++;
    }
    for (size_t i = 0; i < plan->add_count; i++) {
        if (student_waiter(plan->student, plan->add[i].section) ||
            queue_is_shut_to(plan->add[i].section, plan->student)) {
            return false;
        }
    }
    return limit == UNSET || entries < limit;
}

static verdict_t queue_miss(draw_t *draw, const miss_t *miss)
{
    plan_t plan;
    plan_resolve(&plan, draw->draft->term, miss->entrant->student, miss->choice);
    if (!may_wait(&plan)) {
        return VERDICT_DONE;
    }
    pick_t drop[CHANGE_MAX_SECTIONS];
    size_t drop_count = find_fallbacks(draw, &plan, drop);
    miss->entrant->waiting++;
    return plan_defer(&plan, drop, drop_count, draw->draft);
}

static verdict_t announce(draft_t *draft, const entrant_t *entrant)
{
    return draft_notify(draft, entrant->student, NULL,
                        MESSAGE(NOTICE_LOTTERY, .won = (int32_t)entrant->won,
                                .choices = (int32_t)entrant->student->ballot->choice_count,
                                .waiting = (int32_t)entrant->waiting));
}

verdict_t draw_run(draft_t *draft)
{
    const char *actor = draft->actor;
    draw_t draw = {.draft = draft, .first_seq = draft->term->seq + 1};
    draft->actor = ACTOR_LOTTERY;
    verdict_t verdict = term_link(draft->term) == 0 ? line_up(&draw) : VERDICT_FAILED;
    for (size_t start = 0, end = 0; start < draw.count && !verdict; start = end) {
        while (end < draw.count && draw.entrants[end].tier == draw.entrants[start].tier) {
            end++;
        }
        verdict = draw_tier(&draw, draw.entrants + start, end - start);
    }
    for (size_t i = 0; i < draw.miss_count && !verdict; i++) {
        verdict = queue_miss(&draw, &draw.misses[i]);
    }
    for (size_t i = 0; i < draw.count && !verdict; i++) {
        verdict = announce(draft, &draw.entrants[i]);
    }
    draft->actor = actor;
    free(draw.entrants);
    free(draw.misses);
    return verdict;
}
