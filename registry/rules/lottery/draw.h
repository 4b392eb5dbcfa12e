/* The lottery's draw. */
#ifndef REGISTRY_RULES_LOTTERY_DRAW_H
#define REGISTRY_RULES_LOTTERY_DRAW_H

#include "base/result.h"
#include "registry/rules/draft.h"

/* Emits the outcomes of the lottery whose seed has just been published. They depend only on the
 * term and the draft's time, and `verify` draws old lotteries again with this code: a change to
 * what it or a rule decides needs a new LOTTERY_METHOD. */
MUST_CHECK verdict_t draw_run(draft_t *draft);

#endif
