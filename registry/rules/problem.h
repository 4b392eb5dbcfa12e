/* The rules by name, and how a refusal is explained. */
#ifndef REGISTRY_RULES_PROBLEM_H
#define REGISTRY_RULES_PROBLEM_H

#include <mmpool/mmpool.h>
#include <stdarg.h>

#include "base/result.h"

/* One bit each, so that a rule_set_t can hold several. */
typedef enum {
    RULE_NONE = 0,
    RULE_NOT_OPEN = 1 << 0,
    RULE_HOLD = 1 << 1,
    RULE_DUPLICATE_COURSE = 1 << 2,
    RULE_PREREQUISITE = 1 << 3,
    RULE_COREQUISITE = 1 << 4, /* a missing lecture or lab too */
    RULE_TIME_CONFLICT = 1 << 5,
    RULE_CREDIT_LIMIT = 1 << 6,
    RULE_SECTION_FULL = 1 << 7,
    RULE_RESERVED = 1 << 8,
} rule_t;

typedef unsigned rule_set_t;

#define RULE_COUNT 9
#define RULES_SEATS (RULE_SECTION_FULL | RULE_RESERVED)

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
    rule_t rule;         /* RULE_NONE if it is not one that can be overridden */
    const char *code;    /* stable, for programs */
    const char *detail;  /* a sentence for the student */
    const char *section; /* or NULL */
    const char *other;   /* the section that it collides with, or NULL */
    const char *student; /* only in a list of who is affected */
} problem_t;

/* The rule's code, such as "section_full". Static. */
const char *rule_name(rule_t rule);

/* The rule with this code, or RULE_NONE. */
rule_t rule_named(const char *name);

/* Appends to `*list` a copy of `problem`, made in `pool`, with a formatted detail. Returns
 * `verdict`, or VERDICT_FAILED when out of memory. */
MUST_CHECK verdict_t problem_add(mmpool_t *pool, problem_t **list, verdict_t verdict,
                                 problem_t problem, const char *format, ...)
    __attribute__((format(printf, 5, 6)));

/* problem_add with a va_list. */
MUST_CHECK verdict_t problem_vadd(mmpool_t *pool, problem_t **list, verdict_t verdict,
                                  problem_t problem, const char *format, va_list arguments)
    __attribute__((format(printf, 5, 0)));

#endif
