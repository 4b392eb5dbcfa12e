/* Between rows and events, and from the journal into a term. Private to this folder. */
#ifndef REGISTRY_JOURNAL_REPLAY_H
#define REGISTRY_JOURNAL_REPLAY_H

#include "base/result.h"
#include "registry/journal/driver.h"

/* The event as a row, which points into the event and `pool`. Returns 0 or -1. */
MUST_CHECK int row_from_event(store_t *store, const event_t *event, mmpool_t *pool,
                              journal_row_t *row);

/* Decodes a row and visits its event. It may reset `pool`. Returns the visitor's result, or -1. */
MUST_CHECK int replay_row(store_t *store, const journal_row_t *row, mmpool_t *pool,
                          event_visitor_t visit, void *context);

/* The driver's scan, with each row decoded. Returns as that does. */
MUST_CHECK int replay_scan(store_t *store, const store_query_t *query, event_visitor_t visit,
                           void *context);

/* Applies a stored event, which must be the term's next. Returns 0 or -1. */
MUST_CHECK int replay_apply(store_t *store, term_t *term, const event_t *event);

/* A linked term with the events before `before` (0 for all), or NULL. `*time` is the last one's.
 * `check`, if not NULL, sees each event first, and returns NULL or what is wrong with it.
 * Without one, the recap stands in for the events that it covers. */
typedef const char *(*replay_check_t)(void *context, term_t *term, const event_t *event);
term_t *replay_load(store_t *store, int64_t before, int64_t *time, replay_check_t check,
                    void *context);

/* Fails if the recap and the events after it give another state than `term`, which is a replay of
 * every event. A recap that would not be used passes. */
MUST_CHECK int replay_check_recap(store_t *store, const term_t *term);

#endif
