#include "registry/rules/problem.h"

#include <assert.h>
#include <stdarg.h>
#include <string.h>

#include "registry/model/text.h"

static int copy_id(const char **id, mmpool_t *pool)
{
    return *id && !(*id = mmpool_strdup(pool, *id)) ? -1 : 0;
}

/* Takes a problem whose text is in the pool already. A NULL detail is a lack of memory. */
static verdict_t append(mmpool_t *pool, problem_t **list, verdict_t verdict, problem_t problem)
{
    problem_t *copy = problem.detail ? MMPOOL_NEW(pool, problem_t) : NULL;
    if (!copy) {
        return VERDICT_FAILED;
    }
    *copy = problem;
    copy->next = NULL;
    while (*list) {
        list = &(*list)->next;
    }
    *list = copy;
    return verdict;
}

verdict_t problem_tell(mmpool_t *pool, problem_t **list, verdict_t verdict, rule_t rule,
                       const message_t *message)
{
    const char *code = message_code(message->id);
    assert(rule == RULE_NONE || strcmp(code, rule_name(rule)) == 0);
    const message_t *copy = message_copy(message, pool);
    if (!copy) {
        return VERDICT_FAILED;
    }
    return append(pool, list, verdict,
                  (problem_t){.rule = rule,
                              .code = code,
                              .message = copy,
                              .detail = message_english(copy, pool),
                              .section = copy->section,
                              .other = copy->other});
}

verdict_t problem_add(mmpool_t *pool, problem_t **list, verdict_t verdict, problem_t problem,
                      const char *format, ...)
{
    assert(problem.code && !problem.message);
    if (copy_id(&problem.section, pool) < 0 || copy_id(&problem.other, pool) < 0 ||
        copy_id(&problem.student, pool) < 0) {
        return VERDICT_FAILED;
    }
    va_list arguments;
    va_start(arguments, format);
    problem.detail = mmpool_vprintf(pool, format, arguments);
    va_end(arguments);
    return append(pool, list, verdict, problem);
}

verdict_t problem_no_section(mmpool_t *pool, problem_t **list, const char *id)
{
    return problem_tell(pool, list, VERDICT_UNKNOWN, RULE_NONE,
                        text_is_id(id) ? MESSAGE(UNKNOWN_SECTION_NAMED, .section = id)
                                       : MESSAGE(UNKNOWN_SECTION_BAD_ID));
}
