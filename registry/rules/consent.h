/* Requests for consent. Consent itself is an override of the rule, so any override_grant of it
 * answers the request. See draft.h for the contract. */
#ifndef REGISTRY_RULES_CONSENT_H
#define REGISTRY_RULES_CONSENT_H

#include "base/result.h"
#include "registry/rules/draft.h"

#define CONSENT_REQUESTS_MAX 20
#define CONSENT_NOTE_MAX 1000

/* Asks, or asks again with another note, which may be NULL. It works at any time. A section that
 * needs none is refused ("consent_request"), as is one request too many. */
MUST_CHECK verdict_t consent_ask(draft_t *draft, const char *student, const char *section,
                                 const char *note);

/* Takes back a request that has not been answered, if there is one. */
MUST_CHECK verdict_t consent_retract(draft_t *draft, const char *student, const char *section);

/* Grants or declines a request that is open, with a notice; "no_request" if none is. `reason` may
 * be NULL, and the student is shown that of a refusal. */
MUST_CHECK verdict_t consent_answer(draft_t *draft, const char *student, const char *section,
                                    bool granted, const char *reason);

/* Whether the mark is a request that still needs an answer. Pure. */
bool consent_is_open(const mark_t *request);

#endif
