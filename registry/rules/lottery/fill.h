/* The lottery's `fill`: a free seat for each student whom the rounds left without. */
#ifndef REGISTRY_RULES_LOTTERY_FILL_H
#define REGISTRY_RULES_LOTTERY_FILL_H

#include "base/result.h"
#include "registry/rules/draft.h"
#include "registry/rules/lottery/line.h"

/* Enrols the students, in the order given, and adds each section to their receipts, which have room
 * for LOTTERY_MAX_PLACED more results. See draft.h for the contract. */
MUST_CHECK verdict_t fill_seats(draft_t *draft, entrant_t *students, size_t count);

/* Whether the student lacks a seat that the term's lottery would fill if it could. Pure. */
bool fill_is_lacking(const term_t *term, const student_t *student);

#endif
