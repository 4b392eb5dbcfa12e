/* mmpool-trace: runs a script of arena operations, and prints the pool after each. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include <mmpool/mmpool.h>

#include "trace_heap.h"

enum {
    CREATE = 1,
    ALLOCATE,
    FREE_LARGE,
    RESET,
    DESTROY
};

static const char usage[] =
    "usage: mmpool-trace < SCRIPT\n"
    "       mmpool-trace heap [first|best|segregated] [BUDGET] < STEPS\n"
    "\n"
    "Prints an arena after each operation. SCRIPT is a count, then that many of:\n"
    "  1        create the pool\n"
    "  2 SIZE   allocate SIZE bytes\n"
    "  3        free the newest live large entry\n"
    "  4        reset the pool\n"
    "  5        destroy the pool\n"
    "\n"
    "With heap, prints the blocks of a heap (first fit, 65536 bytes) after each step:\n"
    "  aSIZE    allocate SIZE bytes\n"
    "  fNUMBER  free that allocation, counting from 1 those that succeeded\n"
    "  q        end\n";

typedef struct {
    size_t line;      /* of the word last read */
    size_t next_line; /* of the next character */
    mmpool_t *pool;
} script_t;

MMPOOL_PRINTF(2, 3) static int fail(const script_t *script, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fflush(stdout);
    fprintf(stderr, "mmpool-trace: line %zu: ", script->line);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return -1;
}

/* Returns the first character of the next word, or EOF. */
static int start_word(script_t *script)
{
    int character = getchar();
    for (; isspace(character); character = getchar()) {
        script->next_line += character == '\n';
    }
    if (character != EOF) {
        script->line = script->next_line;
    }
    return character;
}

static int read_number(script_t *script, const char *what, size_t *number)
{
    int character = start_word(script);
    if (character == EOF) {
        return fail(script, "the script ends where %s should follow", what);
    }
    for (*number = 0; character != EOF && !isspace(character); character = getchar()) {
        if (!isdigit(character)) {
            return fail(script, "%s is not a number of 0 or more", what);
        }
        size_t digit = (size_t)(character - '0');
        if (*number > (SIZE_MAX - digit) / 10) {
            return fail(script, "%s is too big", what);
        }
        *number = *number * 10 + digit;
    }
    script->next_line += character == '\n';
    return 0;
}

static int create(script_t *script)
{
    if (script->pool) {
        return fail(script, "a pool exists already; destroy it (5) first");
    }
    script->pool = mmpool_create();
    return script->pool ? 0 : fail(script, "out of memory for the pool");
}

static int allocate(script_t *script)
{
    size_t size = 0;
    if (read_number(script, "the size", &size) != 0) {
        return -1;
    }
    return mmpool_alloc(script->pool, size) ? 0 : fail(script, "out of memory for %zu bytes", size);
}

static int free_newest_large(script_t *script)
{
    const mmpool_large_t *newest = script->pool->large;
    if (!newest) {
        return fail(script, "there is no live large entry to free");
    }
    while (newest->next) {
        newest = newest->next;
    }
    mmpool_free_large(script->pool, newest->alloc);
    return 0;
}

static int perform(script_t *script, size_t operation)
{
    if (operation < CREATE || operation > DESTROY) {
        return fail(script, "operation %zu is not one of 1 to 5", operation);
    }
    if (operation != CREATE && !script->pool) {
        return fail(script, "there is no pool; create one (1) first");
    }
    switch (operation) {
    case CREATE:
        return create(script);
    case ALLOCATE:
        return allocate(script);
    case FREE_LARGE:
        return free_newest_large(script);
    case RESET:
        mmpool_reset(script->pool);
        return 0;
    default:
        mmpool_destroy(script->pool);
        script->pool = NULL;
        return 0;
    }
}

static int run(script_t *script)
{
    size_t count = 0;
    if (read_number(script, "the count", &count) != 0) {
        return -1;
    }
    for (size_t query = 0; query < count; query++) {
        size_t operation = 0;
        if (read_number(script, "an operation", &operation) != 0 ||
            perform(script, operation) != 0) {
            return -1;
        }
        printf("[DEBUG] Query: %zu, Operator: %zu\n", query, operation);
        if (script->pool) {
            mmpool_dump(script->pool, stdout); /* main looks for a failed write */
        }
    }
    return start_word(script) == EOF ? 0
                                     : fail(script, "more operations than the %zu counted", count);
}

int main(int argc, char **argv)
{
    bool heap = argc > 1 && (strcmp(argv[1], "heap") == 0 || strcmp(argv[1], "--heap") == 0);
    if (argc > 1 && !heap) {
        bool asked = argc == 2 && (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0);
        fputs(usage, asked ? stdout : stderr);
        return asked ? 0 : 2;
    }
    script_t script = {.line = 1, .next_line = 1};
    int status = heap ? trace_heap(argc - 2, argv + 2) : run(&script) != 0;
    mmpool_destroy(script.pool);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("mmpool-trace: cannot write the trace");
        return 1;
    }
    return status;
}
