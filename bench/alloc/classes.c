/* Each thread allocates 100 objects that cycle through the ten sizes, frees them, and repeats. */
#include <pthread.h>
#include <stdio.h>

#include <mmpool/classes.h>

#include "bench.h"

#define BATCH 100
#define BATCHES 16000 /* shared among the threads */
#define MAX_THREADS 16

static size_t thread_count;

static void *work(void *argument)
{
    const peer_t peer = *(const peer_t *)argument;
    void *objects[BATCH];
    size_t sizes[BATCH];
    for (size_t i = 0; i < BATCH; i++) {
        sizes[i] = request_sizes[i % REQUEST_SIZE_COUNT];
    }
    for (size_t batch = BATCHES / thread_count; batch > 0; batch--) {
        for (size_t i = 0; i < BATCH; i++) {
            objects[i] = touch(peer.alloc(sizes[i]), sizes[i]);
        }
        for (size_t i = 0; i < BATCH; i++) {
            peer.free(objects[i]);
        }
    }
    return NULL;
}

static double run_threads(const void *argument)
{
    peer_t peer = *(const peer_t *)argument;
    pthread_t threads[MAX_THREADS];
    size_t count = thread_count;
    double start = now_ns();
    for (size_t i = 0; i < count; i++) {
        if (pthread_create(&threads[i], NULL, work, &peer) != 0) {
            die("cannot start a thread");
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (pthread_join(threads[i], NULL) != 0) {
            die("cannot join a thread");
        }
    }
    return (now_ns() - start) / (BATCHES * BATCH);
}

void bench_classes(void)
{
    static const size_t counts[] = {1, 4, 10, MAX_THREADS};
    static const peer_t classes = {.alloc = mmpool_class_alloc, .free = mmpool_class_free};
    contender_t contenders[1 + PEER_COUNT] = {
        {.name = "mmpool", .run = run_threads, .argument = &classes}};
    add_peers(contenders + 1, run_threads);
    printf("\nSize classes: elapsed ns per allocate and free, over all threads\n\n");
    print_heading("Threads", contenders, COUNT(contenders));
    for (size_t i = 0; i < COUNT(counts); i++) {
        char label[32];
        thread_count = counts[i];
        snprintf(label, sizeof label, "%zu", thread_count);
        measure(contenders, COUNT(contenders));
        print_row(label, contenders, COUNT(contenders));
    }
}
