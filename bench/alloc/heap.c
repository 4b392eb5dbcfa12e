/*
 * A steady number of live blocks of 16 B to 4 KiB, small ones the most common. Each step replaces
 * a random one with a block of a new size. Fragmentation is the share of the span, from the heap's
 * start to the end of its highest live block, that is holes.
 */
#include <stdio.h>
#include <stdlib.h>

#include <mmpool/heap.h>

#include "bench.h"

#define STEPS 5000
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
    for (size_t count = 1000; count <= 10000; count *= 10) {
        size_t budget = count * BUDGET_PER_BLOCK;
        subject_t subjects[] = {
            open_subject(must(mmpool_heap_create(budget, MMPOOL_FIRST_FIT)), count),
            open_subject(must(mmpool_heap_create(budget, MMPOOL_BEST_FIT)), count),
            open_subject(NULL, count),
        };
        contender_t contenders[] = {
            {.name = "first fit", .run = run_subject, .argument = &subjects[0]},
            {.name = "best fit", .run = run_subject, .argument = &subjects[1]},
            {.name = "glibc", .run = run_subject, .argument = &subjects[2]},
        };
        measure(contenders, COUNT(contenders));
        for (size_t i = 0; i < COUNT(subjects); i++) {
            print_subject(&contenders[i]);
            close_subject(&subjects[i]);
        }
    }
}
