/*
 * A steady number of live blocks of 16 B to 4 KiB, small ones the most common. Each step replaces
 * a random one with a block of a new size. Fragmentation is the share of the span, from the heap's
 * start to the end of its highest live block, that is holes.
 */
#include <stdio.h>
#include <stdlib.h>

#include <mmpool/heap.h>

#include "bench.h"

#define STEPS 50000
#define MOST_FOR_A_LIST 1000 /* blocks, beyond which first and best fit would take minutes */
#define SETTLING_STEPS_PER_BLOCK 5
#define BUDGET_PER_BLOCK 4096

typedef struct {
    mmpool_heap_t *heap; /* NULL for glibc */
    void **blocks;
    size_t count;
    uint64_t seed;
} subject_t;

static void replace(subject_t *subject, size_t index)
{
    size_t base = (size_t)16 << random_below(&subject->seed, 8);
    size_t size = base + random_below(&subject->seed, base);
    void **block = &subject->blocks[index];
    if (subject->heap) {
        mmpool_heap_free(subject->heap, *block);
        *block = touch(mmpool_heap_alloc(subject->heap, size), size);
    } else {
        free(*block);
        *block = touch(malloc(size), size);
    }
}

static double churn(subject_t *subject, size_t steps)
{
    double start = now_ns();
    for (size_t step = 0; step < steps; step++) {
        replace(subject, random_below(&subject->seed, subject->count));
    }
    return (now_ns() - start) / (double)steps;
}

static double run_subject(const void *subject)
{
    return churn((subject_t *)subject, STEPS);
}

static subject_t open_subject(mmpool_heap_t *heap, size_t count)
{
    subject_t subject = {heap, must(calloc(count, sizeof(void *))), count, 88172645463325252U};
    for (size_t i = 0; i < count; i++) {
        replace(&subject, i);
    }
    churn(&subject, SETTLING_STEPS_PER_BLOCK * count);
    return subject;
}

static void close_subject(subject_t *subject)
{
    for (size_t i = 0; !subject->heap && i < subject->count; i++) {
        free(subject->blocks[i]);
    }
    mmpool_heap_destroy(subject->heap);
    free(subject->blocks);
}

static void print_subject(const contender_t *contender)
{
    const subject_t *subject = contender->argument;
    printf("| %zu | %s | %.0f | %.0f%% |", subject->count, contender->name, contender->median,
           100 * contender->spread);
    if (!subject->heap) {
        printf(" | |\n");
        return;
    }
    /* The budget is so ample that the largest free block is the untouched top of the region. */
    mmpool_heap_stats_t stats = mmpool_heap_stats(subject->heap);
    double holes = (double)(stats.free_bytes - stats.largest_free);
    printf(" %zu | %.1f%% |\n", stats.free_blocks - 1,
           100 * holes / (holes + (double)stats.used_bytes));
}

void bench_heap(void)
{
    printf("\nHeap: ns per free and allocate\n\n"
           "| Live blocks | Placement | ns | Spread | Holes | Fragmentation |\n"
           "|---|---|--:|--:|--:|--:|\n");
    static const char *const names[] = {"glibc", "segregated", "first fit", "best fit"};
    static const mmpool_fit_t fits[] = {MMPOOL_SEGREGATED_FIT, MMPOOL_FIRST_FIT, MMPOOL_BEST_FIT};
    for (size_t count = 1000; count <= 100000; count *= 100) {
        subject_t subjects[COUNT(names)];
        contender_t contenders[COUNT(names)];
        size_t taking_part = count <= MOST_FOR_A_LIST ? COUNT(names) : 2;
        for (size_t i = 0; i < taking_part; i++) {
            size_t budget = count * BUDGET_PER_BLOCK;
            subjects[i] =
                open_subject(i > 0 ? must(mmpool_heap_create(budget, fits[i - 1])) : NULL, count);
            contenders[i] =
                (contender_t){.name = names[i], .run = run_subject, .argument = &subjects[i]};
        }
        measure(contenders, taking_part);
        char label[64];
        snprintf(label, sizeof label, "Segregated heap, %zu live", count);
        judge(label, &contenders[1], &contenders[0], 1);
        for (size_t i = 0; i < taking_part; i++) {
            print_subject(&contenders[i]);
            close_subject(&subjects[i]);
        }
    }
}
