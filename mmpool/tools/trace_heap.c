#include "trace_heap.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <mmpool/heap.h>

#define DEFAULT_BUDGET 65536

typedef struct {
    mmpool_heap_t *heap;
    void **made; /* every allocation that succeeded, in order; NULL once freed */
    size_t count;
    size_t capacity;
} run_t;

static bool parse_size(const char *text, size_t *number)
{
    char *end = NULL;
    errno = 0;
    *number = strtoul(text, &end, 10);
    return isdigit((unsigned char)text[0]) && *end == '\0' && errno == 0;
}

/* Each step returns what went wrong, or NULL. */

static const char *allocate(run_t *run, size_t size)
{
    if (run->count == run->capacity) {
        void **made = realloc(run->made, (2 * run->capacity + 16) * sizeof *made);
        if (!made) {
            return "out of memory";
        }
        run->made = made;
        run->capacity = 2 * run->capacity + 16;
    }
    void *memory = mmpool_heap_alloc(run->heap, size);
    if (!memory) {
        return "no free block fits";
    }
    run->made[run->count++] = memory;
    printf("allocation %zu is at %p\n", run->count, memory);
    return NULL;
}

static const char *release(run_t *run, size_t number)
{
    if (number == 0 || number > run->count) {
        return "unknown free: there is no such allocation";
    }
    if (!run->made[number - 1]) {
        return "double free: that allocation is free already";
    }
    mmpool_heap_free(run->heap, run->made[number - 1]);
    run->made[number - 1] = NULL;
    return NULL;
}

static const char *perform(run_t *run, const char *word)
{
    size_t number = 0;
    if ((word[0] != 'a' && word[0] != 'f') || !parse_size(word + 1, &number)) {
        return "a step is aSIZE, fNUMBER or q";
    }
    return word[0] == 'a' ? allocate(run, number) : release(run, number);
}

/* Reads the next word. One that is too long for any step ends in '?'. */
static bool read_word(char *word, size_t size)
{
    int character = getchar();
    while (isspace(character)) {
        character = getchar();
    }
    size_t length = 0;
    for (; character != EOF && !isspace(character); character = getchar()) {
        if (length + 1 < size) {
            word[length++] = isprint(character) ? (char)character : '?';
        } else {
            word[length - 1] = '?';
        }
    }
    word[length] = '\0';
    return length > 0;
}

static mmpool_heap_t *open_heap(int count, char **arguments)
{
    static const char *const fits[] = {[MMPOOL_FIRST_FIT] = "first",
                                       [MMPOOL_BEST_FIT] = "best",
                                       [MMPOOL_SEGREGATED_FIT] = "segregated"};
    size_t budget = DEFAULT_BUDGET;
    mmpool_fit_t fit = MMPOOL_FIRST_FIT;
    for (int i = 0; i < count; i++) {
        size_t named = 0;
        while (named <= MMPOOL_SEGREGATED_FIT && strcmp(arguments[i], fits[named]) != 0) {
            named++;
        }
        if (named <= MMPOOL_SEGREGATED_FIT) {
            fit = (mmpool_fit_t)named;
        } else if (!parse_size(arguments[i], &budget)) {
            fprintf(stderr, "mmpool-trace: %s is not first, best, segregated or a budget\n",
                    arguments[i]);
            return NULL;
        }
    }
    mmpool_heap_t *heap = mmpool_heap_create(budget, fit);
    if (!heap) {
        fprintf(stderr, "mmpool-trace: cannot make a heap of %zu bytes\n", budget);
    }
    return heap;
}

int trace_heap(int count, char **arguments)
{
    run_t run = {.heap = open_heap(count, arguments)};
    if (!run.heap) {
        return 2;
    }
    int status = 0;
    char word[32];
    for (size_t step = 1; read_word(word, sizeof word) && strcmp(word, "q") != 0; step++) {
        printf("step %zu: %s\n", step, word);
        const char *fault = perform(&run, word);
        if (fault) {
            fflush(stdout);
            fprintf(stderr, "mmpool-trace: step %zu: %s: %s\n", step, word, fault);
            status = 1;
        }
        mmpool_heap_dump(run.heap, stdout); /* main looks for a failed write */
        putchar('\n');
    }
    mmpool_heap_destroy(run.heap);
    free(run.made);
    return status;
}
