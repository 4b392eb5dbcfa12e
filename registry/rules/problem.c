#include "registry/rules/problem.h"

#include <stdarg.h>
#include <stdbool.h>
#include <string.h>

static const char *const names[RULE_COUNT] = {
    "not_open",      "hold",         "duplicate_course", "prerequisite", "corequisite",
    "time_conflict", "credit_limit", "section_full",     "reserved",
};

const char *rule_name(rule_t rule)
{
    return rule == RULE_NONE ? "" : names[__builtin_ctz(rule)];
}

rule_t rule_named(const char *name)
{
    for (int bit = 0; bit < RULE_COUNT; bit++) {
        if (strcmp(names[bit], name) == 0) {
            return (rule_t)(1 << bit);
        }
    }
    return RULE_NONE;
}

static bool keep(mmpool_t *pool, const char **text)
{
    if (!*text) {
        return true;
    }
    *text = mmpool_strdup(pool, *text);
    return *text != NULL;
}

verdict_t problem_vadd(mmpool_t *pool, problem_t **list, verdict_t verdict, problem_t problem,
                       const char *format, va_list arguments)
{
    problem_t *copy = MMPOOL_NEW(pool, problem_t);
    problem.detail = mmpool_vprintf(pool, format, arguments);
    if (!copy || !problem.detail || !keep(pool, &problem.section) || !keep(pool, &problem.other) ||
        !keep(pool, &problem.student)) {
        return VERDICT_FAILED;
    }
    *copy = problem;
    copy->next = NULL;
    copy->code = problem.code ? problem.code : rule_name(problem.rule);
    while (*list) {
        list = &(*list)->next;
    }
    *list = copy;
    return verdict;
}

verdict_t problem_add(mmpool_t *pool, problem_t **list, verdict_t verdict, problem_t problem,
                      const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    verdict = problem_vadd(pool, list, verdict, problem, format, arguments);
    va_end(arguments);
    return verdict;
}
