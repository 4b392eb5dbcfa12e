/* The lottery's commands. See draft.h for the contract.
 * From scheduling until the draw, students add sections only by ranking them. */
#ifndef REGISTRY_RULES_LOTTERY_H
#define REGISTRY_RULES_LOTTERY_H

#include "base/result.h"
#include "registry/rules/draft.h"

#define LOTTERY_DEFAULT_CHOICES 10
#define LOTTERY_MAX_CHOICES 50
#define LOTTERY_CHOICE_SECTIONS 8

/* Schedules a lottery and publishes the hash of its seed. While one is pending, this changes its
 * spec and keeps its seed and ballots. */
MUST_CHECK verdict_t lottery_schedule(draft_t *draft, const lottery_spec_t *spec);

/* After a new key: publishes the hash of a pending lottery's new seed, and keeps its ballots. */
MUST_CHECK verdict_t lottery_reseed(draft_t *draft);

/* Calls off the pending lottery and discards its ballots; "no_lottery" if there is none. */
MUST_CHECK verdict_t lottery_cancel(draft_t *draft);

/* Replaces the student's ballot, within the window; an empty one withdraws it. A choice only adds,
 * and may hold several sections, such as a lecture and its lab. */
MUST_CHECK verdict_t lottery_rank(draft_t *draft, const char *student, const ballot_t *ballot);

/* Closes the window now, publishes the seed and draws; "no_lottery" if none is pending. */
MUST_CHECK verdict_t lottery_draw(draft_t *draft);

/* Draws with the given seed, in hex; "wrong_seed" unless it matches the published hash. */
MUST_CHECK verdict_t lottery_draw_with(draft_t *draft, const char *seed);

#endif
