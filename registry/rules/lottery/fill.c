/* Each block that has sections in the lottery is filled in turn. If none has, all of the lottery's
 * sections stand for one block, which here is NULL. */
#include "registry/rules/lottery/fill.h"

#include <stdlib.h>

#include "registry/rules/judge.h"

/* A block's sections that still have a seat. They are offered in rotation, to fill evenly. */
typedef struct {
    const section_t **sections;
    size_t count, next;
} offers_t;

static bool is_drawn(const term_t *term, const block_t *block, const student_t *student)
{
    const member_t *member = block->members;
    while (member && !(term_lottery_covers(term, member->section) &&
                       (!student || section_admits(member->section, student)))) {
        member = member->next;
    }
    return member != NULL;
}

static bool has_blocks(const term_t *term)
{
    for (size_t i = 0; i < term->settings->block_count; i++) {
        if (is_drawn(term, &term->blocks[i], NULL)) {
            return true;
        }
    }
    return false;
}

static bool lacks(const term_t *term, const student_t *student, const block_t *block)
{
    if (block) {
        int32_t least = block->spec.least == UNSET ? 1 : block->spec.least;
        return student_block_count(student, block) < least && is_drawn(term, block, student);
    }
    const enrollment_t *held = TAILQ_FIRST(&student->enrollments);
    while (held && !term_lottery_covers(term, held->section)) {
        held = TAILQ_NEXT(held, of_student);
    }
    return !held;
}

bool fill_is_lacking(const term_t *term, const student_t *student)
{
    for (size_t i = 0; i < term->settings->block_count; i++) {
        if (lacks(term, student, &term->blocks[i])) {
            return true;
        }
    }
    return !has_blocks(term) && lacks(term, student, NULL);
}

static bool is_allowed(plan_t *plan, const section_t *section, const draft_t *draft,
                       const student_t *student)
{
    pick_t pick = {section->id, UNSET};
    plan_resolve(plan, draft->term, student, &(change_t){.add = &pick, .add_count = 1});
    return plan->add_count && plan_add_labs(plan, draft->now, RULES_TIMING);
}

static bool find_seat(offers_t *offers, const draft_t *draft, const student_t *student,
                      plan_t *plan)
{
    if (student_is_held(student) && !student->overrides) {
        return false;
    }
    for (size_t left = offers->count; left > 0; left--) {
        offers->next %= offers->count;
        const section_t *section = offers->sections[offers->next];
        if (section_free_seats(section) <= 0) {
            offers->count--;
            for (size_t i = offers->next; i < offers->count; i++) {
                offers->sections[i] = offers->sections[i + 1];
            }
            continue;
        }
        offers->next++;
        if (is_allowed(plan, section, draft, student)) {
            return true;
        }
    }
    return false;
}

static verdict_t place(offers_t *offers, draft_t *draft, entrant_t *entrant, const block_t *block)
{
    const student_t *student = entrant->student;
    receipt_t *receipt = &entrant->receipt;
    size_t room = (student->ballot ? student->ballot->choice_count : 0) + LOTTERY_MAX_PLACED;
    verdict_t verdict = VERDICT_DONE;
    plan_t plan;
    while (!verdict && lacks(draft->term, student, block) &&
           find_seat(offers, draft, student, &plan) && receipt->count + plan.add_count <= room) {
        for (size_t i = 0; i < plan.add_count; i++) {
            receipt->results[receipt->count++] =
                (result_t){.fate = FATE_PLACED, .section = plan.add[i].section};
        }
        verdict = plan_carry_out(&plan, draft);
    }
    return verdict;
}

static verdict_t fill_block(draft_t *draft, entrant_t *students, size_t count, const block_t *block)
{
    const term_t *term = draft->term;
    offers_t offers = {.sections = calloc(term->catalog_count + 1, sizeof(const section_t *))};
    if (!offers.sections) {
        return VERDICT_FAILED;
    }
    for (size_t i = 0; i < term->catalog_count; i++) {
        const section_t *section = term->catalog[i];
        if (term_lottery_covers(term, section) && (!block || section->conditions->block == block)) {
            offers.sections[offers.count++] = section;
        }
    }
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < count && offers.count && !verdict; i++) {
        verdict = place(&offers, draft, &students[i], block);
    }
    free(offers.sections);
    return verdict;
}

verdict_t fill_seats(draft_t *draft, entrant_t *students, size_t count)
{
    const term_t *term = draft->term;
    if (!has_blocks(term)) {
        return fill_block(draft, students, count, NULL);
    }
    verdict_t verdict = VERDICT_DONE;
    for (size_t i = 0; i < term->settings->block_count && !verdict; i++) {
        verdict = fill_block(draft, students, count, &term->blocks[i]);
    }
    return verdict;
}
