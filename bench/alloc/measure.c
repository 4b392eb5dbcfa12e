#include <stdio.h>
#include <stdlib.h>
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

void measure(contender_t *contenders, size_t count)
{
    double(*samples)[MAX_ROUNDS] = must(calloc(count, sizeof *samples));
    for (size_t i = 0; i < count; i++) {
        contenders[i].run(contenders[i].argument);
    }
    for (size_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < count; i++) {
            samples[i][round] = contenders[i].run(contenders[i].argument);
        }
    }
    for (size_t i = 0; i < count; i++) {
        double *sorted = samples[i];
        qsort(sorted, rounds, sizeof *sorted, by_value);
        contenders[i].median = sorted[rounds / 2];
        contenders[i].spread = (sorted[rounds * 3 / 4] - sorted[rounds / 4]) / sorted[rounds / 2];
    }
    free(samples);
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
