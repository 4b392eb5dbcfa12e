/* Checks a journal as it is replayed: that no seat was oversold, and that every lottery drew what
 * its seed says. One thread. */
#ifndef REGISTRY_RULES_AUDIT_H
#define REGISTRY_RULES_AUDIT_H

#include "registry/model/term.h"

/* All zero is a new audit. */
typedef struct {
    size_t draws;            /* lotteries drawn again so far */
    const event_t *expected; /* what the draw in progress must still produce */
    mmpool_t *pool;
} audit_t;

/* Checks the next event against the term as it is before term_apply. Returns NULL, or a static
 * sentence that says what is wrong. */
const char *audit_event(audit_t *audit, term_t *term, const event_t *event);

/* Frees what the audit holds. Returns NULL, or a static sentence if a draw was cut short. */
const char *audit_finish(audit_t *audit);

#endif
