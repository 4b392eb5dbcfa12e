#include "registry/model/json.h"

#include <pthread.h>
#include <setjmp.h>
#include <stddef.h>
#include <stdlib.h>

#include "registry/model/text.h"

/* Jansson's allocation hooks are global, so they find the pool of the parse in progress here. */
static _Thread_local mmpool_t *parse_pool;
static _Thread_local jmp_buf *parse_escape;

static void *allocate(size_t size)
{
    if (!parse_pool) {
        return malloc(size);
    }
    void *memory = mmpool_alloc_aligned(parse_pool, size, _Alignof(max_align_t));
    if (!memory) {
        /* Jansson's lexer carries on past a failed allocation with a truncated token. The pool
         * owns all that it has taken, so leaving at once is safe and leaks nothing. */
        longjmp(*parse_escape, 1);
    }
    return memory;
}

static void release(void *memory)
{
    if (!parse_pool) {
        free(memory);
    }
}

static void install_hooks(void)
{
    json_set_alloc_funcs(allocate, release);
    json_object_seed(0);
}

static bool is_too_deep(const char *text, size_t length)
{
    int depth = 0;
    bool in_string = false;
    for (size_t i = 0; i < length && depth <= JSON_DEPTH_LIMIT; i++) {
        if (text[i] == '"') {
            in_string = !in_string;
        } else if (in_string) {
            i += text[i] == '\\';
        } else if (text[i] == '[' || text[i] == '{') {
            depth++;
        } else if ((text[i] == ']' || text[i] == '}') && depth > 0) {
            depth--;
        }
    }
    return depth > JSON_DEPTH_LIMIT;
}

static parse_status_t load(mmpool_t *pool, const char *text, size_t length, json_t **value,
                           json_error_t *fault)
{
    jmp_buf escape;
    parse_pool = pool;
    parse_escape = &escape;
    if (setjmp(escape)) {
        parse_pool = NULL;
        parse_escape = NULL;
        return PARSE_NO_MEMORY;
    }
    *value = json_loadb(text, length, JSON_REJECT_DUPLICATES, fault);
    parse_pool = NULL;
    parse_escape = NULL;
    return *value ? PARSE_OK : PARSE_INVALID;
}

parse_status_t json_parse(mmpool_t *pool, const char *text, size_t length, json_t **value,
                          const char **error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    *value = NULL;
    if (pthread_once(&once, install_hooks) != 0) {
        return PARSE_NO_MEMORY;
    }
    if (length == 0 || is_too_deep(text, length)) {
        *error = length ? "The JSON is nested too deeply." : "The JSON is empty.";
        return PARSE_INVALID;
    }
    json_error_t fault;
    parse_status_t status = load(pool, text, length, value, &fault);
    if (status != PARSE_INVALID) {
        return status;
    }
    *error = mmpool_printf(pool, "The JSON is not valid at line %d, column %d: %s.", fault.line,
                           fault.column, text_is_valid(fault.text) ? fault.text : "bad text");
    return *error ? PARSE_INVALID : PARSE_NO_MEMORY;
}
