/* The upkeep of waitlist entries: what they become when their student's timetable changes, and
 * when they end unfulfilled. See draft.h for the contract. */
#ifndef REGISTRY_RULES_ENTRIES_H
#define REGISTRY_RULES_ENTRIES_H

#include "base/result.h"
#include "registry/rules/plan.h"

/* After a plan has been carried out: makes a swap of each of the student's entries, older than
 * `before`, that waits for another section of a course that the plan added. */
MUST_CHECK verdict_t entries_make_swaps(const plan_t *plan, int64_t before, draft_t *draft);

/* After a plan has been carried out at someone's request: notes the courses that it leaves, for
 * entry_would_rejoin. */
MUST_CHECK verdict_t entries_note_departures(const plan_t *plan, draft_t *draft);

/* The section that an entry's plan adds of a course that its student has left in the command being
 * settled, or NULL. Pure. */
const section_t *entry_would_rejoin(const plan_t *plan, const draft_t *draft);

/* Ends the entry, with a notice about one of its sections. */
MUST_CHECK verdict_t entry_end(const waiter_t *waiter, const section_t *section, message_id_t why,
                               draft_t *draft);

/* Ends every entry that is past an add deadline and has no override of it. */
MUST_CHECK verdict_t entries_end_overdue(draft_t *draft);

#endif
