/* Allocates four objects of one size, writes both ends of each, frees them, and repeats. */
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

#include <talloc.h>

#include <mmpool/tree.h>

#include "bench.h"

#define LIVE 4
#define REPEATS 50000

static size_t object_size;
static mmpool_tree_t pool;
static void *context;

SPECIALISED double cycle(void *(*alloc)(size_t size), void (*release)(void *memory))
{
    const size_t size = object_size;
    void *objects[LIVE];
    double start = now_ns();
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        for (size_t i = 0; i < LIVE; i++) {
            objects[i] = touch(alloc(size), size);
        }
        for (size_t i = 0; i < LIVE; i++) {
            release(objects[i]);
        }
    }
    return (now_ns() - start) / (REPEATS * LIVE);
}

static void *alloc_tree(size_t size)
{
    return mmpool_tree_alloc(pool, size);
}

static double run_tree(const void *unused)
{
    (void)unused;
    return cycle(alloc_tree, mmpool_tree_free);
}

static double run_glibc(const void *unused)
{
    (void)unused;
    return cycle(malloc, free);
}

static void *alloc_talloc(size_t size)
{
    return talloc_size(context, size);
}

static void free_talloc(void *memory)
{
    talloc_free(memory);
}

static double run_talloc(const void *unused)
{
    (void)unused;
    return cycle(alloc_talloc, free_talloc);
}

void bench_tree(void)
{
    /* glibc at its best: it keeps what is freed, so that system calls are not what is timed. */
    if (!mallopt(M_MMAP_THRESHOLD, 16 << 20) || !mallopt(M_TRIM_THRESHOLD, 1 << 30) ||
        mmpool_tree_init() != 0) {
        die("cannot prepare the tree's benchmark");
    }
    pool = mmpool_tree_create(mmpool_tree_root(), "bench", 0);
    context = must(talloc_new(NULL));
    contender_t contenders[] = {{.name = "mmpool", .run = run_tree},
                                {.name = "glibc", .run = run_glibc},
                                {.name = "talloc", .run = run_talloc}};
    printf("\nTree: ns per allocate, touch and free\n\n");
    print_heading("Workload", contenders, COUNT(contenders));
    static const size_t sizes[] = {64, 1024, 4096, 65536, 1 << 20};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        char label[64];
        object_size = sizes[i];
        snprintf(label, sizeof label, "Tree, %zu bytes", object_size);
        measure(contenders, COUNT(contenders));
        print_row(label, contenders, COUNT(contenders));
        judge(label, contenders, &contenders[1], 1.5);
        judge(label, contenders, &contenders[2], 2);
    }
    talloc_free(context);
    mmpool_tree_finalize();
}
