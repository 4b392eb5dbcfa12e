/* Finding the events about one student or section. Private to this folder.
 *
 * An index on the journal itself would dirty a page for every event, in every commit. This one is
 * made afterwards, a whole block of events at a time, and is only a cache: a block that it lacks,
 * or has wrong, is searched in the journal. Whatever returns -1 has left its reason in the store.
 */
#ifndef REGISTRY_JOURNAL_HISTORY_H
#define REGISTRY_JOURNAL_HISTORY_H

#include "base/result.h"
#include "registry/journal/driver.h"

#define HISTORY_BLOCK 8192

/* replay_scan, for a query that names a student or a section. Without the lock. */
MUST_CHECK int history_scan(store_t *store, const store_query_t *query, event_visitor_t visit,
                            void *context);

/* Indexes the whole blocks that follow the last one indexed, until `*stopping`. Without the lock,
 * which it takes briefly for each. */
MUST_CHECK int history_extend(store_t *store, const atomic_bool *stopping);

#endif
