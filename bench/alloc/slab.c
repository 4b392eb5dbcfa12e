/*
 * Objects of one size. Each step picks one of 1,024 slots at random, and frees its object if it has
 * one or else allocates one; so about half are live, and no step can be predicted.
 */
#include <stdio.h>

#include <mmpool/slab.h>

#include "bench.h"

#define SLOTS 1024
#define STEPS 200000
#define OBJECTS_PER_CHUNK 64

static uint16_t script[STEPS];
static size_t object_size;

SPECIALISED double churn(void *pool, void *(*alloc)(void *pool, size_t size),
                         void (*release)(void *pool, void *object))
{
    void *slots[SLOTS] = {0};
    size_t size = object_size;
    double start = now_ns();
    for (size_t step = 0; step < STEPS; step++) {
        void **slot = &slots[script[step]];
        if (*slot) {
            release(pool, *slot);
            *slot = NULL;
        } else {
            *slot = touch(alloc(pool, size), size);
        }
    }
    double time = (now_ns() - start) / STEPS;
    for (size_t i = 0; i < SLOTS; i++) {
        release(pool, slots[i]);
    }
    return time;
}

static void *alloc_slab(void *pool, size_t size)
{
    (void)size;
    return mmpool_slab_alloc(pool);
}

static void release_slab(void *pool, void *object)
{
    mmpool_slab_free(pool, object);
}

static double run_slab(const void *slab)
{
    return churn(*(mmpool_slab_t *const *)slab, alloc_slab, release_slab);
}

static void *alloc_peer(void *pool, size_t size)
{
    return ((peer_t *)pool)->alloc(size);
}

static void release_peer(void *pool, void *object)
{
    ((peer_t *)pool)->free(object);
}

static double run_peer(const void *argument)
{
    peer_t peer = *(const peer_t *)argument;
    return churn(&peer, alloc_peer, release_peer);
}

static void *alloc_nothing(void *pool, size_t size)
{
    (void)size;
    return pool;
}

static void release_nothing(void *pool, void *object)
{
    __asm__ volatile("" : : "r"(pool), "r"(object) : "memory");
}

/* The floor: the same loop handing out one object again and again. */
static double run_loop(const void *unused)
{
    (void)unused;
    static char object[16384];
    return churn(object, alloc_nothing, release_nothing);
}

void bench_slab(void)
{
    uint64_t seed = 88172645463325252U;
    for (size_t step = 0; step < STEPS; step++) {
        script[step] = (uint16_t)random_below(&seed, SLOTS);
    }
    mmpool_slab_t *slab = NULL;
    contender_t contenders[] = {
        {.name = "mmpool", .run = run_slab, .argument = &slab},
        [1 + PEER_COUNT] = {.name = "Loop alone", .run = run_loop},
    };
    add_peers(contenders + 1, run_peer);
    printf("\nSlab: ns per random allocate or free\n\n");
    print_heading("Bytes", contenders, COUNT(contenders));
    for (object_size = 16; object_size <= 16384; object_size *= 2) {
        char label[32];
        snprintf(label, sizeof label, "%zu", object_size);
        slab = must(mmpool_slab_create(object_size, OBJECTS_PER_CHUNK));
        measure(contenders, COUNT(contenders));
        mmpool_slab_destroy(slab);
        print_row(label, contenders, COUNT(contenders));
    }
}
