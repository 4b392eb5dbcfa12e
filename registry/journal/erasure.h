/* The one exception to "append only": the commit of EVENT_STUDENT_ERASED also rewrites the
 * student's earlier events, as registry/model/erase.h says. Private to this folder. */
#ifndef REGISTRY_JOURNAL_ERASURE_H
#define REGISTRY_JOURNAL_ERASURE_H

#include "base/result.h"
#include "registry/journal/driver.h"

/* Whether there is an erasure among the first `count` events of the chain. */
bool erasure_is_among(const event_t *events, size_t count);

/* For each erasure in a draft's chain, rewrites the stored rows and the chain's events before it.
 * Call it with the lock, before appending. Returns 0 or -1. */
MUST_CHECK int erasure_rewrite(store_t *store, event_t *events);

#endif
