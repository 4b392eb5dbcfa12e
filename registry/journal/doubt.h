/* A commit that a database server left unconfirmed. Private to this folder. */
#ifndef REGISTRY_JOURNAL_DOUBT_H
#define REGISTRY_JOURNAL_DOUBT_H

#include "base/result.h"
#include "registry/journal/driver.h"

/* Asks the journal, for some seconds, whether the chain of events is in it and durable. Resets
 * `scratch`. Leaves the reason for any status but COMMIT_DONE in the store's `error`. */
MUST_CHECK commit_status_t doubt_resolve(store_t *store, const event_t *events, mmpool_t *scratch);

#endif
