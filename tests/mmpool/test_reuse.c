/* Freed memory serves other sizes, and goes back to the system on request. */
#include "support.h"

#define LIVE ((size_t)1 << 20)
#define SURVIVOR_EVERY 200

typedef struct object {
    struct object *next;
    size_t size;
} object_t;

static mmpool_tree_t pool;

static void *from_tree(size_t size)
{
    return mmpool_tree_alloc(pool, size);
}

static void free_list(object_t *list, void (*release)(void *))
{
    while (list) {
        object_t *next = list->next;
        assert_true(list->size == sizeof *list || ((char *)list)[list->size - 1] == 'x');
        release(list);
        list = next;
    }
}

/* Returns the most that was held. A few objects of each phase live on, and pin their chunks. */
static size_t run_phases(void *(*alloc)(size_t), void (*release)(void *), size_t step)
{
    size_t before = mmpool_totals().bytes_held;
    size_t peak = 0;
    object_t *survivors = NULL;
    for (size_t size = 2 * step; size <= 16 * step; size += step) {
        object_t *others = NULL;
        for (size_t i = 0; i < LIVE / size; i++) {
            object_t **list = i % SURVIVOR_EVERY == 0 ? &survivors : &others;
            object_t *object = memset(must(alloc(size)), 'x', size);
            *object = (object_t){*list, size};
            *list = object;
        }
        size_t held = mmpool_totals().bytes_held - before;
        peak = held > peak ? held : peak;
        free_list(others, release);
    }
    free_list(survivors, release);
    return peak;
}

TEST(the_size_classes_follow_changing_sizes)
{
    require_plain_pools();
    mmpool_class_trim();
    assert_in_range(run_phases(mmpool_class_alloc, mmpool_class_free, 8), LIVE, 3 * LIVE);
    mmpool_class_trim();
    assert_int_equal(mmpool_class_stats().chunk_bytes, 0);
}

TEST(a_tree_pool_follows_changing_sizes)
{
    require_plain_pools();
    assert_int_equal(mmpool_tree_init(), 0);
    pool = mmpool_tree_root();
    size_t before = mmpool_totals().bytes_held;
    assert_in_range(run_phases(from_tree, mmpool_tree_free, 64), LIVE, 3 * LIVE);
    mmpool_tree_free(must(mmpool_tree_alloc(pool, 50000)));
    mmpool_tree_trim(pool);
    assert_int_equal(mmpool_totals().bytes_held, before);
    mmpool_tree_finalize();
}

static void churn(void *(*alloc)(size_t), void (*release)(void *), void (*trim)(void), size_t most)
{
    static object_t *objects[6000];
    uint64_t seed = 7;
    for (size_t step = 0; step < 60000; step++) {
        object_t **slot = &objects[random_below(&seed, COUNT(objects))];
        size_t size = sizeof **slot + random_below(&seed, most / (1 + step / 10000 % 3 * 3));
        free_list(*slot, release);
        *slot = memset(must(alloc(size)), 'x', size);
        **slot = (object_t){NULL, size};
        if (step % 25000 == 0) {
            trim();
        }
    }
    for (size_t i = 0; i < COUNT(objects); i++) {
        free_list(objects[i], release);
        objects[i] = NULL;
    }
}

static void trim_tree(void)
{
    mmpool_tree_trim(pool);
}

TEST(sweeps_leave_live_objects_alone)
{
    assert_int_equal(mmpool_tree_init(), 0);
    pool = mmpool_tree_root();
    churn(from_tree, mmpool_tree_free, trim_tree, 1100);
    churn(mmpool_class_alloc, mmpool_class_free, mmpool_class_trim, 120);
    mmpool_tree_finalize();
}

TEST(big_tree_objects_are_reused_from_a_bounded_cache)
{
    if (!pooled() || mmpool_watched) {
        skip();
    }
    assert_int_equal(mmpool_tree_init(), 0);
    pool = mmpool_tree_root();
    for (size_t size = (size_t)1 << 20; size > 1024; size -= size / 9) {
        mmpool_tree_free(memset(must(from_tree(size)), 1, size));
        allow_system_allocations(0);
        mmpool_tree_free(must(from_tree(size)));
        allow_system_allocations(-1);
    }
    for (int i = 0; i < 40; i++) {
        must(from_tree(500000));
    }
    mmpool_tree_finalize();
    assert_in_range(mmpool_totals().bytes_cached, 1, (size_t)8 << 20);
}

int run_reuse_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_size_classes_follow_changing_sizes),
        CASE(a_tree_pool_follows_changing_sizes),
        CASE(sweeps_leave_live_objects_alone),
        CASE(big_tree_objects_are_reused_from_a_bounded_cache),
    };
    return cmocka_run_group_tests_name("reuse", tests, NULL, NULL);
}
