/* A missed choice waits as a swap: getting in gives up the lower choices that stand in its way. */
#ifndef REGISTRY_RULES_LOTTERY_FALLBACK_H
#define REGISTRY_RULES_LOTTERY_FALLBACK_H

#include "base/result.h"
#include "registry/rules/lottery/receipt.h"
#include "registry/rules/plan.h"

/* Makes the plan, which is for the ballot's choice at `index`, drop what it must of the lower
 * choices and placements that the lottery gave. It keeps the best of them that it can. Returns
 * whether the ballot then wants the plan. Pure. */
bool fallbacks_give_way(plan_t *plan, size_t index, const receipt_t *receipt, int64_t now);

/* Emits the plan as a waitlist entry, drops included, or as a change to the one that is there. */
MUST_CHECK verdict_t fallbacks_defer(const plan_t *plan, draft_t *draft);

/* After a promotion: works out again what each of the student's entries from the draw gives up, and
 * ends those that the ballot no longer wants. The others keep their places. */
MUST_CHECK verdict_t fallbacks_review(const student_t *student, draft_t *draft);

#endif
