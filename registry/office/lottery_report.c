#include "registry/office/lottery_report.h"

#include <stdlib.h>
#include <string.h>

#include "registry/rules/lottery/fill.h"

static void count_ballot(const term_t *term, const student_t *student, demand_t *by_number)
{
    for (size_t i = 0; student->ballot && i < student->ballot->choice_count; i++) {
        const change_t *choice = &student->ballot->choices[i].change;
        for (size_t j = 0; j < choice->add_count; j++) {
            const section_t *section = term_section(term, choice->add[j].section);
            demand_t *demand = section ? &by_number[section->number] : NULL;
            if (demand && demand->last_counted != student) {
                demand->last_counted = student;
                demand->first += i == 0;
                demand->ranked++;
            }
        }
    }
}

/* Those that are free, and after the draw those that have been taken since it began too. */
static int32_t seats_on_offer(const term_t *term, const section_t *section)
{
    int32_t seats = section_free_seats(section);
    const enrollment_t *held = term_lottery_pending(term) ? NULL : TAILQ_FIRST(&section->roster);
    for (; held; held = TAILQ_NEXT(held, of_section)) {
        seats += held->time >= term->lottery.drawn_at;
    }
    return seats;
}

static int shortest_first(const void *left, const void *right)
{
    const demand_t *a = left;
    const demand_t *b = right;
    if (a->ranked - a->seats != b->ranked - b->seats) {
        return a->ranked - a->seats > b->ranked - b->seats ? -1 : 1;
    }
    return catalog_compare(a->section->spec->course, a->section->id, b->section->spec->course,
                           b->section->id);
}

demand_t *office_lottery_demand(const term_t *term, mmpool_t *pool, size_t *count)
{
    size_t size = (term->sections.count + 1) * sizeof(demand_t);
    demand_t *rows = mmpool_alloc_aligned(pool, size, _Alignof(demand_t));
    if (!rows) {
        return NULL;
    }
    memset(rows, 0, size);
    for (size_t i = 0; i < term->students.count; i++) {
        count_ballot(term, term->students.items[i], rows);
    }
    *count = 0;
    for (size_t i = 0; i < term->sections.count; i++) {
        demand_t row = rows[i];
        row.section = term->sections.items[i];
        if (!row.section->cancelled &&
            (row.ranked || index_find(&term->lottery.sections, row.section->id))) {
            row.seats = seats_on_offer(term, row.section);
            rows[(*count)++] = row;
        }
    }
    qsort(rows, *count, sizeof *rows, shortest_first);
    return rows;
}

static void count_receipt(const receipt_t *receipt, lottery_results_t *results)
{
    bool has_won = false;
    size_t rank = 0;
    for (; rank < receipt->count && rank < LOTTERY_MAX_CHOICES &&
           receipt->results[rank].fate != FATE_PLACED;
         rank++) {
        bool won = receipt->results[rank].fate == FATE_WON;
        results->ranks[rank].ranked++;
        results->ranks[rank].won += won;
        results->ranks[rank].best += won && !has_won;
        has_won |= won;
    }
    results->rank_count = rank > results->rank_count ? rank : results->rank_count;
    results->entrants += rank > 0;
    results->nothing += rank > 0 && !has_won;
    results->placed += rank < receipt->count;
}

bool office_lottery_results(const term_t *term, lottery_results_t *results)
{
    *results = (lottery_results_t){0};
    if (!term->lottery.order_hash[0]) {
        return false;
    }
    for (size_t i = 0; i < term->students.count; i++) {
        const student_t *student = term->students.items[i];
        receipt_t receipt;
        result_t room[RECEIPT_MAX_RESULTS];
        if (receipt_read(term, student, &receipt, room)) {
            count_receipt(&receipt, results);
        }
        results->unplaced +=
            term->lottery.spec->fill && !student->cancelled && fill_is_lacking(term, student);
    }
    return true;
}
