/* The lottery's commands. See draft.h for the contract.
 * From scheduling until the draw, students add its sections only by ranking them. */
#ifndef REGISTRY_RULES_LOTTERY_H
#define REGISTRY_RULES_LOTTERY_H

#include "base/result.h"
#include "registry/rules/draft.h"
#include "registry/rules/lottery/line.h"

#define LOTTERY_DEFAULT_CHOICES 10
#define LOTTERY_CHOICE_SECTIONS 8

/* Schedules a lottery and publishes the hash of its seed. While one is pending, this changes its
 * spec, keeps its seed, method and ballots, and tells its entrants; "lottery_closed" if it waits
 * for its public value. */
MUST_CHECK verdict_t lottery_schedule(draft_t *draft, const lottery_spec_t *spec);

/* After a new key: publishes the hash of a pending lottery's new seed, and keeps its ballots. One
 * that waits for its public value keeps its seed too, or each new key would be another try. */
MUST_CHECK verdict_t lottery_reseed(draft_t *draft);

/* Calls off the pending lottery and discards its ballots; "no_lottery" if there is none. */
MUST_CHECK verdict_t lottery_cancel(draft_t *draft);

/* Replaces the student's ballot, within the window; an empty one withdraws it. A choice only adds,
 * and may hold several sections, such as a lecture and its lab. */
MUST_CHECK verdict_t lottery_rank(draft_t *draft, const char *student, const ballot_t *ballot);

/* Leaves each entrant a notice. NOTICE_SCHOOL_CHANGED is not repeated while it is unread. */
MUST_CHECK verdict_t lottery_tell_entrants(draft_t *draft, message_id_t id);

/* What is due at the pending lottery's closing time: the draw, or with a source, fixing the seed.
 */
MUST_CHECK verdict_t lottery_close(draft_t *draft);

/* Emits nothing. Whether the lottery can be drawn now with `text`, the value of its source as typed
 * or NULL; that is then in `value`, in its one form. "no_lottery" if none is pending. With a
 * source, "lottery_open" before closing and "value_needed" without the text. */
MUST_CHECK verdict_t lottery_check_draw(draft_t *draft, const char *text,
                                        char value[LOTTERY_VALUE_SIZE]);

/* Closes the window now, publishes the seed and any value, and draws, if lottery_check_draw agrees.
 * The value enters the term only with the draw, so there is no second try. */
MUST_CHECK verdict_t lottery_draw(draft_t *draft, const char *text);

/* Draws with the given seed, in hex; "wrong_seed" unless it matches the published hash. */
MUST_CHECK verdict_t lottery_draw_with(draft_t *draft, const char *seed, const char *text);

#endif
