/*
 * Whether an arena's cost per allocation grows with the pool. Both sides make 100,000 allocations
 * and hold them until the end: in one pool, or in 100 pools of 1,000. A third fills and destroys a
 * pool of 1,000 at a time, so its memory stays in the processor's and the thread's caches.
 */
#include <limits.h>
#include <malloc.h>
#include <stdio.h>

#include <mmpool/mmpool.h>

#include "bench.h"

#define MANY 100000
#define FEW 1000

typedef struct {
    size_t per_pool;
    size_t pools_at_once;
} shape_t;

static size_t base_size;

static mmpool_t *filled_pool(size_t allocations)
{
    mmpool_t *pool = must(mmpool_create());
    for (size_t i = 0; i < allocations; i++) {
        size_t size = base_size + request_sizes[i % REQUEST_SIZE_COUNT];
        touch(mmpool_alloc(pool, size), size);
    }
    return pool;
}

static double run_shape(const void *argument)
{
    const shape_t shape = *(const shape_t *)argument;
    mmpool_t *pools[MANY / FEW];
    double start = now_ns();
    for (size_t done = 0; done < MANY; done += shape.per_pool * shape.pools_at_once) {
        for (size_t i = 0; i < shape.pools_at_once; i++) {
            pools[i] = filled_pool(shape.per_pool);
        }
        for (size_t i = 0; i < shape.pools_at_once; i++) {
            mmpool_destroy(pools[i]);
        }
    }
    return (now_ns() - start) / MANY;
}

void bench_scaling(void)
{
    /* Otherwise glibc returns the memory after each round, and page faults are all that is timed.
     */
    if (mallopt(M_TRIM_THRESHOLD, INT_MAX) != 1) {
        die("cannot stop glibc from trimming its heap");
    }
    static const shape_t shapes[] = {{MANY, 1}, {FEW, MANY / FEW}, {FEW, 1}};
    contender_t contenders[COUNT(shapes)];
    for (size_t i = 0; i < COUNT(shapes); i++) {
        contenders[i] = (contender_t){.run = run_shape, .argument = &shapes[i]};
    }
    printf("\nArena growth: ns per allocation, with its share of create and destroy\n\n"
           "| Sizes | A pool of 100,000 | Pools of 1,000, all held | Ratio "
           "| Pools of 1,000, one at a time | Ratio |\n|---|--:|--:|--:|--:|--:|\n");
    for (base_size = 0; base_size <= MMPOOL_MAX_ALLOC; base_size += MMPOOL_MAX_ALLOC) {
        measure(contenders, COUNT(contenders));
        double many = contenders[0].median;
        printf("| %s | %.1f | %.1f | %.2f | %.1f | %.2f |\n", base_size ? "large" : "small", many,
               contenders[1].median, many / contenders[1].median, contenders[2].median,
               many / contenders[2].median);
    }
}
