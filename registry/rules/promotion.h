/* Promotion from waitlists. draft_promote, in draft.h, is the usual way in. */
#ifndef REGISTRY_RULES_PROMOTION_H
#define REGISTRY_RULES_PROMOTION_H

#include "base/result.h"
#include "registry/rules/draft.h"

/* Like draft_promote, but looks at every entry, for when time alone may have made one eligible. */
MUST_CHECK verdict_t promotion_review_all(draft_t *draft);

#endif
