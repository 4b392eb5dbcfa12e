/* What the registrar sees of the term's lottery, which must exist. Nothing here depends on a seed
 * that is still secret. On the thread that owns the term, which must be linked. */
#ifndef REGISTRY_OFFICE_LOTTERY_REPORT_H
#define REGISTRY_OFFICE_LOTTERY_REPORT_H

#include "registry/rules/lottery/receipt.h"

typedef struct {
    const section_t *section;
    int32_t seats;  /* that the lottery has, or had, to give */
    int32_t first;  /* ballots whose first choice has it */
    int32_t ranked; /* ballots that have it anywhere */
    const student_t *last_counted;
} demand_t;

typedef struct {
    size_t entrants;
    size_t rank_count; /* the longest ballot's */
    struct {
        size_t ranked; /* entrants who had a choice of this rank */
        size_t won;    /* who got it */
        size_t best;   /* who got it and none better */
    } ranks[LOTTERY_MAX_CHOICES];
    size_t nothing;  /* entrants who got none of their choices */
    size_t placed;   /* students to whom `fill` gave a seat */
    size_t unplaced; /* with `fill`, students who lack one now */
} lottery_results_t;

/* The sections that a ballot or the schedule names, those shortest of seats first, in `pool`. NULL
 * when out of memory. */
demand_t *office_lottery_demand(const term_t *term, mmpool_t *pool, size_t *count);

/* Whether the lottery has been drawn by a method that leaves receipts. If so, counts them. */
bool office_lottery_results(const term_t *term, lottery_results_t *results);

#endif
