/* A term's state as the shortest run of events that rebuilds it. On the thread that owns it. */
#ifndef REGISTRY_MODEL_SNAPSHOT_H
#define REGISTRY_MODEL_SNAPSHOT_H

#include "base/result.h"
#include "registry/model/term.h"

#define TERM_DIGEST_SIZE 65

/* The event lasts only for the call. A result other than 0 stops the walk. */
typedef int (*event_visitor_t)(void *context, const event_t *event);

/* Visits events that would rebuild the term. Returns 0, or the visitor's first other result. */
MUST_CHECK int term_describe(const term_t *term, event_visitor_t visit, void *context);

/* An independent, linked copy that the caller destroys, or NULL. */
term_t *term_clone(const term_t *term);

/* A hash of the whole state in hex, equal for equal states. Returns -1 when out of memory. */
MUST_CHECK int term_digest(const term_t *term, char text[TERM_DIGEST_SIZE]);

#endif
