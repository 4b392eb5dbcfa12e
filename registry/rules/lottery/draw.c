/* The draw goes in rounds, and each round gives every entrant one turn. A choice is paid for before
 * it is granted, so after N rounds nobody has more than N courses, however they were bundled. Then
 * come the seats that `fill` gives, the waitlists, and last the receipts and notices.
 *
 * Method 1, which is release 1's, differs in three ways: every choice costs one turn, a waitlist
 * entry replaces only a section of its own course, and there are no receipts. */
#include "registry/rules/lottery/draw.h"

#include <stdlib.h>

#include "registry/rules/judge.h"
#include "registry/rules/lottery/choice.h"
#include "registry/rules/lottery/fallback.h"
#include "registry/rules/lottery/fill.h"

typedef struct {
    entrant_t *entrant;
    size_t choice;
} miss_t;

typedef struct {
    draft_t *draft;
    bool first_method;
    int64_t first_seq;   /* enrolments from this one on were won in this draw */
    entrant_t *students; /* the entrants in order, and then with `fill` everyone else */
    size_t count, entrant_count;
    result_t *results;
    miss_t *misses; /* in the order they happened */
    size_t miss_count;
    int32_t turn;
    int32_t *filled; /* by section number: the turn that took its last seat, or UNSET */
} draw_t;

static size_t choices_of(const entrant_t *entrant)
{
    return entrant->student->ballot ? entrant->student->ballot->choice_count : 0;
}

static void resolve(plan_t *plan, const draw_t *draw, const entrant_t *entrant, size_t choice)
{
    const student_t *student = entrant->student;
    plan_resolve(plan, draw->draft->term, student, &student->ballot->choices[choice].change);
}

static void note_if_full(draw_t *draw, const section_t *start)
{
    const section_t *section = start;
    do {
        if (draw->filled[section->number] == UNSET && section_free_seats(section) <= 0) {
            draw->filled[section->number] = draw->turn;
        }
        section = section->crosslisted;
    } while (section != start);
}

static verdict_t line_up(draw_t *draw)
{
    const term_t *term = draw->draft->term;
    size_t spare = term->lottery.spec->fill ? LOTTERY_MAX_PLACED : 0;
    size_t choices = 0;
    draw->students = calloc(term->students.count + 1, sizeof *draw->students);
    for (size_t i = 0; draw->students && i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        if ((student->ballot || spare) && !student->cancelled) {
            draw->students[draw->count] = line_enter(&term->lottery, student);
            choices += choices_of(&draw->students[draw->count++]);
            draw->entrant_count += student->ballot != NULL;
        }
    }
    draw->misses = calloc(choices + 1, sizeof *draw->misses);
    draw->results = calloc(choices + spare * draw->count + 1, sizeof *draw->results);
    draw->filled = calloc(term->sections.count + 1, sizeof *draw->filled);
    if (!draw->students || !draw->misses || !draw->results || !draw->filled) {
        return VERDICT_FAILED;
    }
    line_sort(draw->students, draw->count);
    for (size_t i = 0, used = 0; i < draw->count; i++) {
        entrant_t *entrant = &draw->students[i];
        int32_t place = i < draw->entrant_count ? (int32_t)i + 1 : 0;
        entrant->receipt = (receipt_t){place, draw->results + used, choices_of(entrant)};
        used += choices_of(entrant) + spare;
    }
    for (size_t i = 0; i < term->sections.count; i++) {
        draw->filled[i] = section_free_seats(term->sections.items[i]) > 0 ? UNSET : 0;
    }
    return VERDICT_DONE;
}

static verdict_t publish_order(const draw_t *draw)
{
    char hash[LOTTERY_HEX_SIZE];
    line_hash(draw->students, draw->entrant_count, hash);
    return draft_emit(draw->draft, (event_t){.kind = EVENT_LOTTERY_ORDERED, .name = hash});
}

/* What would come of the entrant's next choice if it were paid for now. */
static result_t try_choice(const draw_t *draw, const entrant_t *entrant, plan_t *plan)
{
    result_t result = {.turn = draw->turn};
    resolve(plan, draw, entrant, entrant->next_choice);
    if (plan->lapsed || !plan->add_count) {
        result.fate = plan->lapsed ? FATE_CANCELLED : FATE_HELD;
    } else if (!choice_is_inside(plan)) {
        result.fate = FATE_OUTSIDE;
    } else {
        result.fate = choice_unwanted(plan, entrant->next_choice, &entrant->receipt);
    }
    if (result.fate != FATE_OPEN) {
        return result;
    }
    /* Prerequisites cost more to judge than all else, and a full timetable is reason enough. */
    rule_set_t broken = plan_broken_rules(plan, draw->draft->now, RULES_TIMING | RULE_PREREQUISITE);
    if (!(broken & RULE_CREDIT_LIMIT)) {
        broken |= plan_broken_rules(plan, draw->draft->now, ~(rule_set_t)RULE_PREREQUISITE);
    }
    if (broken & ~RULES_SEATS) {
        result.fate = FATE_REFUSED;
        result.rules = broken & ~RULES_SEATS;
    } else {
        result.fate = broken ? FATE_MISSED : FATE_WON;
        result.rules = broken & ~(rule_set_t)RULE_SECTION_FULL;
    }
    return result;
}

/* Spends the turn on the best remaining choice that the rules allow, or saves it for that choice.
 * Turns saved for one that is then lost go to the next. */
static verdict_t take_turn(draw_t *draw, entrant_t *entrant)
{
    verdict_t verdict = VERDICT_DONE;
    draw->turn++;
    entrant->turns++;
    while (entrant->turns > 0 && entrant->next_choice < choices_of(entrant) && !verdict) {
        plan_t plan;
        result_t result = try_choice(draw, entrant, &plan);
        if (result.fate == FATE_WON) {
            int32_t cost = draw->first_method ? 1 : choice_turns(&plan);
            if (cost > entrant->turns) {
                break;
            }
            entrant->turns -= cost;
            verdict = plan_carry_out(&plan, draw->draft);
            for (size_t i = 0; i < plan.add_count; i++) {
                note_if_full(draw, plan.add[i].section);
            }
        } else if (result.fate == FATE_MISSED) {
            draw->misses[draw->miss_count++] = (miss_t){entrant, entrant->next_choice};
        }
        entrant->receipt.results[entrant->next_choice++] = result;
    }
    return verdict;
}

static verdict_t draw_tier(draw_t *draw, entrant_t *tier, size_t count)
{
    verdict_t verdict = VERDICT_DONE;
    for (bool forward = true, more = true; more && !verdict; forward = !forward) {
        more = false;
        for (size_t i = 0; i < count && !verdict; i++) {
            entrant_t *entrant = &tier[forward ? i : count - 1 - i];
            if (entrant->next_choice < choices_of(entrant)) {
                verdict = take_turn(draw, entrant);
            }
            more |= entrant->next_choice < choices_of(entrant);
        }
    }
    return verdict;
}

static verdict_t draw_rounds(draw_t *draw)
{
    const entrant_t *line = draw->students;
    verdict_t verdict = VERDICT_DONE;
    for (size_t start = 0, end = 0; start < draw->entrant_count && !verdict; start = end) {
        while (end < draw->entrant_count && line[end].tier == line[start].tier) {
            end++;
        }
        verdict = draw_tier(draw, draw->students + start, end - start);
    }
    return verdict;
}

static void give_up_same_course(const draw_t *draw, plan_t *plan)
{
    const enrollment_t *held;
    TAILQ_FOREACH (held, &plan->student->enrollments, of_student) {
        for (size_t i = 0; i < plan->add_count && held->seq >= draw->first_seq; i++) {
            const section_t *wanted = plan->add[i].section;
            if (wanted != held->section && wanted->course == held->section->course &&
                section_same_component(wanted, held->section) &&
                plan->drop_count < CHANGE_MAX_SECTIONS) {
                plan->drop[plan->drop_count++] = held->section;
                break;
            }
        }
    }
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
        const section_t *section = plan->add[i].section;
        if (student_waiter(plan->student, section) || queue_is_shut_to(section, plan->student)) {
            return false;
        }
    }
    return limit == UNSET || entries < limit;
}

static verdict_t queue_miss(draw_t *draw, const miss_t *miss)
{
    receipt_t *receipt = &miss->entrant->receipt;
    plan_t plan;
    resolve(&plan, draw, miss->entrant, miss->choice);
    if (!may_wait(&plan)) {
        return VERDICT_DONE;
    }
    if (draw->first_method) {
        give_up_same_course(draw, &plan);
    } else if (!fallbacks_give_way(&plan, miss->choice, receipt, draw->draft->now)) {
        return VERDICT_DONE;
    }
    receipt->results[miss->choice].fate = FATE_WAITLISTED;
    return fallbacks_defer(&plan, draw->draft);
}

static void find_first_filled(const draw_t *draw, const change_t *choice, result_t *result)
{
    for (size_t i = 0; i < choice->add_count; i++) {
        const section_t *section = term_section(draw->draft->term, choice->add[i].section);
        int32_t filled = section ? draw->filled[section->number] : UNSET;
        if (filled != UNSET && (!result->section || filled < result->filled)) {
            result->section = section;
            result->filled = filled;
        }
    }
}

static verdict_t give_receipt(const draw_t *draw, entrant_t *entrant, mmpool_buf_t *text)
{
    const student_t *student = entrant->student;
    receipt_t *receipt = &entrant->receipt;
    for (size_t i = 0; i < choices_of(entrant); i++) {
        find_first_filled(draw, &student->ballot->choices[i].change, &receipt->results[i]);
    }
    text->length = 0;
    receipt_write(receipt, text);
    const char *name = mmpool_buf_string(text);
    if (!name) {
        return VERDICT_FAILED;
    }
    return draft_emit(draw->draft, (event_t){.kind = EVENT_LOTTERY_RECEIPT,
                                             .student = student->id,
                                             .name = name,
                                             .number = receipt->place});
}

static verdict_t announce(draft_t *draft, const entrant_t *entrant)
{
    message_t *summary = MESSAGE(NOTICE_LOTTERY, .choices = (int32_t)choices_of(entrant));
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < entrant->receipt.count && !verdict; i++) {
        const result_t *result = &entrant->receipt.results[i];
        summary->won += result->fate == FATE_WON;
        summary->waiting += result->fate == FATE_WAITLISTED;
        if (result->fate == FATE_PLACED) {
            verdict =
                draft_notify(draft, entrant->student, result->section, MESSAGE(NOTICE_PLACED));
        }
    }
    return verdict || !summary->choices ? verdict
                                        : draft_notify(draft, entrant->student, NULL, summary);
}

static verdict_t draw_all(draw_t *draw)
{
    draft_t *draft = draw->draft;
    verdict_t verdict = draw->first_method ? VERDICT_DONE : publish_order(draw);
    verdict = verdict ? verdict : draw_rounds(draw);
    if (!verdict && draft->term->lottery.spec->fill) {
        verdict = fill_seats(draft, draw->students, draw->count);
    }
    for (size_t i = 0; i < draw->miss_count && !verdict; i++) {
        verdict = queue_miss(draw, &draw->misses[i]);
    }
    mmpool_buf_t text;
    mmpool_buf_init(&text, draft->pool);
    for (size_t i = 0; i < draw->count && !verdict; i++) {
        entrant_t *entrant = &draw->students[i];
        if (!draw->first_method && entrant->receipt.count) {
            verdict = give_receipt(draw, entrant, &text);
        }
        verdict = verdict ? verdict : announce(draft, entrant);
    }
    return verdict;
}

verdict_t draw_run(draft_t *draft)
{
    const char *actor = draft->actor;
    draw_t draw = {.draft = draft,
                   .first_method = draft->term->lottery.spec->method == UNSET,
                   .first_seq = draft->term->seq + 1};
    draft->actor = ACTOR_LOTTERY;
    verdict_t verdict = term_link(draft->term) == 0 ? line_up(&draw) : VERDICT_FAILED;
    verdict = verdict ? verdict : draw_all(&draw);
    draft->actor = actor;
    free(draw.students);
    free(draw.results);
    free(draw.misses);
    free(draw.filled);
    return verdict;
}
