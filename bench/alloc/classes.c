/*
 * Each thread allocates a number of objects that cycle through the ten sizes, frees them, and
 * repeats. 100 and 20,000 fit a thread's cache, and 200,000 do not.
 */
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include <mmpool/classes.h>

#include "bench.h"

#define OBJECTS 3200000 /* shared among the threads */
#define MAX_THREADS 4

typedef struct {
    size_t live;
    size_t threads;
    bool crossed; /* each thread frees what the next one allocated */
    bool has_target;
} shape_t;

typedef struct {
    peer_t peer;
    void **own;
    void **to_free;
} worker_t;

static shape_t shape;
static void **objects;
static pthread_barrier_t barrier;

static void meet(void)
{
    if (shape.crossed) {
        pthread_barrier_wait(&barrier);
    }
}

static void *work(void *argument)
{
    const worker_t worker = *(const worker_t *)argument;
    const size_t live = shape.live;
    for (size_t batch = OBJECTS / live / shape.threads; batch > 0; batch--) {
        for (size_t i = 0; i < live; i += REQUEST_SIZE_COUNT) {
            for (size_t k = 0; k < REQUEST_SIZE_COUNT; k++) {
                size_t size = request_sizes[k];
                worker.own[i + k] = touch(worker.peer.alloc(size), size);
            }
        }
        meet();
        for (size_t i = 0; i < live; i++) {
            worker.peer.free(worker.to_free[i]);
        }
        meet();
    }
    return NULL;
}

/* The gap keeps two threads' arrays off one cache line. */
static void **array_of(size_t thread)
{
    return objects + thread * (shape.live + 16);
}

static double run_threads(const void *peer)
{
    pthread_t threads[MAX_THREADS];
    worker_t workers[MAX_THREADS];
    size_t count = shape.threads;
    double start = now_ns();
    for (size_t i = 0; i < count; i++) {
        workers[i] =
            (worker_t){*(const peer_t *)peer, array_of(i), array_of((i + shape.crossed) % count)};
        if (pthread_create(&threads[i], NULL, work, &workers[i]) != 0) {
            die("cannot start a thread");
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (pthread_join(threads[i], NULL) != 0) {
            die("cannot join a thread");
        }
    }
    return (now_ns() - start) / OBJECTS;
}

void bench_classes(void)
{
    static const shape_t shapes[] = {
        {100, 1, false, true},   {100, 4, false, true},     {20000, 1, false, true},
        {20000, 4, false, true}, {200000, 1, false, false}, {20000, 2, true, false},
    };
    static const peer_t classes = {.alloc = mmpool_class_alloc, .free = mmpool_class_free};
    contender_t contenders[1 + PEER_COUNT] = {
        {.name = "mmpool", .run = run_threads, .argument = &classes}};
    add_peers(contenders + 1, run_threads);
    printf("\nSize classes: elapsed ns per allocate and free, over all threads\n\n");
    print_heading("Workload", contenders, COUNT(contenders));
    for (size_t i = 0; i < COUNT(shapes); i++) {
        shape = shapes[i];
        objects = must(calloc(shape.threads * (shape.live + 16), sizeof *objects));
        if (pthread_barrier_init(&barrier, NULL, (unsigned int)shape.threads) != 0) {
            die("cannot make a barrier");
        }
        char label[96];
        snprintf(label, sizeof label, "Size classes, %zu live, %zu thread%s%s", shape.live,
                 shape.threads, shape.threads > 1 ? "s" : "",
                 shape.crossed ? ", freed by the other" : "");
        measure(contenders, COUNT(contenders));
        print_row(label, contenders, COUNT(contenders));
        judge(label, contenders, &contenders[1 + GLIBC], shape.has_target ? 1.5 : 0);
        judge(label, contenders, &contenders[1 + MIMALLOC], shape.has_target ? 1 : 0);
        pthread_barrier_destroy(&barrier);
        free(objects);
    }
}
