#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "bench.h"

const size_t request_sizes[REQUEST_SIZE_COUNT] = {4, 7, 23, 56, 10, 60, 5, 80, 9, 100};
size_t rounds = 15;

void die(const char *cause)
{
    fprintf(stderr, "mmpool-bench: %s\n", cause);
    exit(1);
}

double now_ns(void)
{
    struct timespec now;
    if (clock_gettime(CLOCK_MONOTONIC, &now) != 0) {
        die("cannot read the clock");
    }
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

size_t random_below(uint64_t *seed, size_t limit)
{
    *seed ^= *seed << 13;
    *seed ^= *seed >> 7;
    *seed ^= *seed << 17;
    return (size_t)(*seed >> 16) % limit;
}

static int by_value(const void *left, const void *right)
{
    double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

typedef struct {
    double lower;
    double median;
    double upper;
} quartiles_t;

static quartiles_t quartiles_of(const double *samples)
{
    double sorted[MAX_ROUNDS];
    memcpy(sorted, samples, rounds * sizeof *sorted);
    qsort(sorted, rounds, sizeof *sorted, by_value);
    return (quartiles_t){sorted[rounds / 4], sorted[rounds / 2], sorted[rounds * 3 / 4]};
}

void measure(contender_t *contenders, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        contenders[i].run(contenders[i].argument);
    }
    for (size_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < count; i++) {
            contenders[i].samples[round] = contenders[i].run(contenders[i].argument);
        }
    }
    for (size_t i = 0; i < count; i++) {
        quartiles_t times = quartiles_of(contenders[i].samples);
        contenders[i].median = times.median;
        contenders[i].spread = (times.upper - times.lower) / times.median;
    }
}

static char verdicts[64][200];
static size_t verdict_count;

void judge(const char *workload, const contender_t *ours, const contender_t *peer, double least)
{
    if (verdict_count == COUNT(verdicts)) {
        die("too many targets");
    }
    double ratios[MAX_ROUNDS];
    for (size_t round = 0; round < rounds; round++) {
        ratios[round] = peer->samples[round] / ours->samples[round];
    }
    quartiles_t ratio = quartiles_of(ratios);
    char target[16] = "none";
    const char *verdict = "reported";
    if (least > 0) {
        snprintf(target, sizeof target, "%.2fx", least);
        verdict = ratio.upper < least ? "missed" : "within noise";
        verdict = ratio.lower >= least ? "met" : verdict;
    }
    snprintf(verdicts[verdict_count++], sizeof verdicts[0],
             "| %s | %s | %s | %.2fx | %.2f to %.2f | %s |", workload, peer->name, target,
             ratio.median, ratio.lower, ratio.upper, verdict);
}

void print_verdicts(void)
{
    if (verdict_count > 0) {
        printf("\nTargets: the peer's time over mmpool's\n\n"
               "| Workload | Against | Target | Ratio | Quartiles | Verdict |\n"
               "|---|---|--:|--:|--:|---|\n");
    }
    for (size_t i = 0; i < verdict_count; i++) {
        puts(verdicts[i]);
    }
}

void print_heading(const char *label, const contender_t *contenders, size_t count)
{
    printf("| %s |", label);
    for (size_t i = 0; i < count; i++) {
        printf(" %s |", contenders[i].name);
    }
    printf(" Lead over glibc | Widest spread |\n|---|");
    for (size_t i = 0; i < count + 2; i++) {
        printf("--:|");
    }
    printf("\n");
}

void print_row(const char *label, const contender_t *contenders, size_t count)
{
    double spread = 0;
    printf("| %s |", label);
    for (size_t i = 0; i < count; i++) {
        printf(" %.2f |", contenders[i].median);
        spread = contenders[i].spread > spread ? contenders[i].spread : spread;
    }
    printf(" %.2fx | %.0f%% |\n", contenders[1].median / contenders[0].median, 100 * spread);
}
