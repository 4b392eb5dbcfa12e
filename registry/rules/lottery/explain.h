/* What a student is told about each choice. Neither function looks at a seed or at another's
 * ballot. Each appends to `*said`, in `pool`, and returns -1 when out of memory. Pure. */
#ifndef REGISTRY_RULES_LOTTERY_EXPLAIN_H
#define REGISTRY_RULES_LOTTERY_EXPLAIN_H

#include "base/result.h"
#include "registry/rules/lottery/receipt.h"
#include "registry/rules/problem.h"

typedef struct {
    const term_t *term;
    const student_t *student;
    int64_t now;
    mmpool_t *pool;
} explaining_t;

/* Before the draw: why the ballot's choice at `index` cannot be won as things stand, however lucky
 * the student, or that it costs several turns. */
MUST_CHECK int explain_choice(const explaining_t *to, size_t index, problem_t **said);

/* After it: what became of the receipt's result at `index`. */
MUST_CHECK int explain_result(const explaining_t *to, const receipt_t *receipt, size_t index,
                              problem_t **said);

#endif
