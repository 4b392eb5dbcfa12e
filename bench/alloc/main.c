/* mmpool-bench: mmpool against its peers in one process, as Markdown tables. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <mmpool/mmpool.h>

#include "bench.h"

static const struct {
    const char *name;
    void (*run)(void);
} benchmarks[] = {
    {"reuse", bench_reuse}, /* first, while malloc has no free memory to hand on */
    {"connection", bench_connection},
    {"slab", bench_slab},
    {"classes", bench_classes},
    {"heap", bench_heap},
    {"tree", bench_tree},
    {"programs", bench_programs},
    {"scaling", bench_scaling},
};

static bool choose(const char *argument, bool *chosen)
{
    static const char option[] = "--rounds=";
    if (strncmp(argument, option, strlen(option)) == 0) {
        char *end = NULL;
        rounds = strtoul(argument + strlen(option), &end, 10);
        return *end == '\0' && rounds >= 1 && rounds <= MAX_ROUNDS;
    }
    for (size_t i = 0; i < COUNT(benchmarks); i++) {
        if (strcmp(argument, benchmarks[i].name) == 0) {
            chosen[i] = true;
            return true;
        }
    }
    return false;
}

int main(int argc, char **argv)
{
    bool chosen[COUNT(benchmarks)] = {false};
    for (int i = 1; i < argc; i++) {
        if (!choose(argv[i], chosen)) {
            fprintf(stderr,
                    "usage: mmpool-bench [--rounds=1..%d] "
                    "[reuse] [connection] [slab] [classes] [heap] [tree] [programs] [scaling]\n",
                    MAX_ROUNDS);
            return 2;
        }
    }
    bool all = !memchr(chosen, true, sizeof chosen);
    load_peers();
    printf("Back end: %s. Medians of %zu alternating rounds.\n", mmpool_backend(), rounds);
    for (size_t i = 0; i < COUNT(benchmarks); i++) {
        if (all || chosen[i]) {
            benchmarks[i].run();
        }
    }
    print_verdicts();
    return 0;
}
