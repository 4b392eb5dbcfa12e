/* How a refusal is explained. */
#ifndef REGISTRY_RULES_PROBLEM_H
#define REGISTRY_RULES_PROBLEM_H

#include <mmpool/mmpool.h>

#include "base/result.h"
#include "registry/rules/message.h"
#include "registry/rules/rule.h"

typedef enum {
    VERDICT_DONE = 0,
    VERDICT_INVALID = -1, /* the request makes no sense: "invalid_request" */
    VERDICT_UNKNOWN = -2, /* it names something that is not there: "unknown_section" and so on */
    VERDICT_REFUSED = -3, /* a rule or the term's state forbids it */
    VERDICT_FAILED = -4,  /* out of memory; there may be no problem to show */
} verdict_t;

/* All its text is static or in the pool that it came from, never in a term. */
typedef struct problem {
    struct problem *next;
    rule_t rule;              /* RULE_NONE if it is not one that can be overridden */
    const char *code;         /* stable, for programs */
    const message_t *message; /* NULL in a refusal that only staff can meet */
    const char *detail;       /* in English */
    const char *section;      /* or NULL */
    const char *other;        /* the section that it collides with, or NULL */
    const char *student;      /* only in a list of who is affected */
} problem_t;

/* Each of these appends a problem, made in `pool`, to `*list`. It returns `verdict`, or
 * VERDICT_FAILED when out of memory. */

/* The message gives the code, the detail, the section and the other section. */
MUST_CHECK verdict_t problem_tell(mmpool_t *pool, problem_t **list, verdict_t verdict, rule_t rule,
                                  const message_t *message);

/* For what no student will read: a copy of `problem`, with a formatted detail and no message. */
MUST_CHECK verdict_t problem_add(mmpool_t *pool, problem_t **list, verdict_t verdict,
                                 problem_t problem, const char *format, ...)
    __attribute__((format(printf, 5, 6)));

/* "unknown_section", with VERDICT_UNKNOWN. `id` may be anything, or NULL. */
MUST_CHECK verdict_t problem_no_section(mmpool_t *pool, problem_t **list, const char *id);

#endif
