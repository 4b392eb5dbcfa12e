/* Threads pass objects to each other through mailboxes, so most are freed by another thread. */
#include "support.h"

#include <pthread.h>
#include <stdatomic.h>

#define THREADS 4
#define STEPS 10000
#define MAILBOXES 1024

typedef struct {
    void *(*make)(uint64_t *seed);
    bool (*consume)(void *object); /* tells whether the object was intact */
} traffic_t;

static _Atomic(void *) mailboxes[MAILBOXES];
static atomic_uint next_seed;
static atomic_uint faults;
static mmpool_tree_t shared_pool;

static void deliver(const traffic_t *traffic, size_t mailbox, void *object)
{
    void *previous = atomic_exchange(&mailboxes[mailbox], object);
    if (previous && !traffic->consume(previous)) {
        faults++;
    }
}

static void *work(void *argument)
{
    const traffic_t *traffic = argument;
    uint64_t seed = ++next_seed;
    for (int step = 0; step < STEPS; step++) {
        void *object = traffic->make(&seed);
        faults += object == NULL;
        deliver(traffic, random_below(&seed, MAILBOXES), object);
        if (step % 1000 == 0) {
            mmpool_totals_t totals = mmpool_totals();
            faults += totals.pools_destroyed > totals.pools_created;
            faults += mmpool_class_stats().live > THREADS * STEPS;
        }
    }
    return NULL;
}

static void run_traffic(traffic_t traffic)
{
    pthread_t threads[THREADS];
    faults = 0;
    for (size_t i = 0; i < THREADS; i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, work, &traffic), 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    }
    for (size_t i = 0; i < MAILBOXES; i++) {
        deliver(&traffic, i, NULL);
    }
    assert_int_equal(faults, 0);
}

/* An object is filled with its own size. */
static void *stamp(void *memory, size_t size)
{
    return memory ? memset(memory, (int)size, size) : NULL;
}

static bool stamped(const unsigned char *object)
{
    return object[0] > 0 && memcmp(object, object + 1, object[0] - 1) == 0;
}

static void *make_class_object(uint64_t *seed)
{
    size_t size = 1 + random_below(seed, 150);
    return stamp(mmpool_class_alloc(size), size);
}

static bool consume_class_object(void *object)
{
    bool intact = stamped(object);
    mmpool_class_free(object);
    return intact;
}

TEST(size_classes_are_shared)
{
    run_traffic((traffic_t){make_class_object, consume_class_object});
}

static void *free_all(void *objects)
{
    for (size_t i = 0; i < STEPS; i++) {
        mmpool_class_free(((void **)objects)[i]);
    }
    return NULL;
}

TEST(what_a_thread_frees_outlives_it_and_is_reused)
{
    static void *objects[STEPS];
    size_t chunk_bytes[10];
    for (size_t round = 0; round < COUNT(chunk_bytes); round++) {
        for (size_t i = 0; i < STEPS; i++) {
            objects[i] = must(mmpool_class_alloc(64));
        }
        pthread_t thread;
        assert_int_equal(pthread_create(&thread, NULL, free_all, objects), 0);
        assert_int_equal(pthread_join(thread, NULL), 0);
        chunk_bytes[round] = mmpool_class_stats().chunk_bytes;
    }
    /* Refills read ahead, by less than 128 KiB in all. Each thread's cache holds more than that. */
    assert_in_range(chunk_bytes[COUNT(chunk_bytes) - 1], 0, chunk_bytes[0] + ((size_t)256 << 10));
}

static void *make_tree_object(uint64_t *seed)
{
    size_t size = 1 + random_below(seed, 255);
    if (size % 16 == 0 && mmpool_tree_init() == 0) {
        mmpool_tree_t own = mmpool_tree_create(mmpool_tree_root(), "own", 0);
        faults += mmpool_tree_alloc(own, size) == NULL;
        mmpool_tree_destroy(own);
        faults += mmpool_tree_valid(own);
        mmpool_tree_finalize();
    }
    return stamp(mmpool_tree_alloc(shared_pool, size), size);
}

static bool consume_tree_object(void *object)
{
    bool intact = stamped(object) && mmpool_tree_size(object) == *(unsigned char *)object;
    mmpool_tree_free(object);
    return intact;
}

TEST(a_locked_tree_pool_is_shared_while_others_come_and_go)
{
    assert_int_equal(mmpool_tree_init(), 0);
    shared_pool = mmpool_tree_create(mmpool_tree_root(), "shared", MMPOOL_TREE_LOCKED);
    run_traffic((traffic_t){make_tree_object, consume_tree_object});
    assert_int_equal(mmpool_tree_stats(shared_pool).live, 0);
    mmpool_tree_finalize();
}

static void *make_arena(uint64_t *seed)
{
    mmpool_t *pool = mmpool_create();
    faults += pool && !mmpool_alloc(pool, random_below(seed, 5000));
    return pool;
}

static bool consume_arena(void *pool)
{
    mmpool_destroy(pool);
    return true;
}

TEST(arenas_move_between_threads_whose_caches_go_with_them)
{
    mmpool_totals_t before = mmpool_totals();
    run_traffic((traffic_t){make_arena, consume_arena});
    mmpool_totals_t after = mmpool_totals();
    assert_int_equal(after.pools_created - before.pools_created, THREADS * STEPS);
    assert_int_equal(after.pools_destroyed - before.pools_destroyed, THREADS * STEPS);
}

int run_threads_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(size_classes_are_shared),
        CASE(what_a_thread_frees_outlives_it_and_is_reused),
        CASE(a_locked_tree_pool_is_shared_while_others_come_and_go),
        CASE(arenas_move_between_threads_whose_caches_go_with_them),
    };
    return cmocka_run_group_tests_name("threads", tests, NULL, NULL);
}
