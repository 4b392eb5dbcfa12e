/* Peak memory with 8 MiB live, while the objects' size changes in phases. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <mmpool/classes.h>
#include <mmpool/tree.h>

#include "bench.h"

#define LIVE ((size_t)8 << 20)
#define PHASES 15

/* These live on, and so pin the memory around them. */
#define SURVIVOR_EVERY 200

static void *alloc_in_tree(size_t size)
{
    return mmpool_tree_alloc(mmpool_tree_root(), size);
}

static void run_phases(const peer_t *allocator, size_t step)
{
    for (size_t size = 2 * step; step > 0 && size < (2 + PHASES) * step; size += step) {
        void **others = NULL;
        for (size_t i = 0; i < LIVE / size; i++) {
            void **object = memset(must(allocator->alloc(size)), 1, size);
            if (i % SURVIVOR_EVERY != 0) {
                *object = others;
                others = object;
            }
        }
        while (others) {
            void **next = *others;
            allocator->free(others);
            others = next;
        }
    }
}

/* A peak cannot be reset, so each run has a process of its own. */
static double peak_mib(const peer_t *allocator, size_t step)
{
    pid_t child = fork();
    if (child == 0) {
        run_phases(allocator, step);
        _exit(0);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
        die("a child process failed");
    }
    return (double)usage.ru_maxrss / 1024;
}

void bench_reuse(void)
{
    static const struct {
        peer_t allocator;
        size_t step;
    } runs[] = {
        {{.name = "Size classes", .alloc = mmpool_class_alloc, .free = mmpool_class_free}, 8},
        {{.name = "Tree", .alloc = alloc_in_tree, .free = mmpool_tree_free}, 64},
    };
    if (mmpool_tree_init() != 0) {
        die("cannot start the tree");
    }
    printf("\nReuse: MiB added to the peak; the target is within 3x of glibc\n\n"
           "| Allocator | Sizes | mmpool | glibc | Ratio |\n|---|---|--:|--:|--:|\n");
    double idle = peak_mib(&peers[GLIBC], 0);
    for (size_t i = 0; i < COUNT(runs); i++) {
        size_t step = runs[i].step;
        double ours = peak_mib(&runs[i].allocator, step) - idle;
        double glibc = peak_mib(&peers[GLIBC], step) - idle;
        printf("| %s | %zu to %zu | %.1f | %.1f | %.2fx |\n", runs[i].allocator.name, 2 * step,
               (1 + PHASES) * step, ours, glibc, ours / glibc);
    }
    mmpool_tree_finalize();
}
