#include "support.h"

TEST(the_root_lasts_from_the_first_init_to_the_last_finalize)
{
    assert_false(mmpool_tree_valid(mmpool_tree_root()));
    assert_int_equal(mmpool_tree_init(), 0);
    assert_int_equal(mmpool_tree_init(), 0);
    mmpool_tree_t root = mmpool_tree_root();
    mmpool_tree_t child = mmpool_tree_create(root, "child", 0);
    must(mmpool_tree_alloc(root, 10));
    must(mmpool_tree_alloc(child, 10000));
    mmpool_tree_destroy(root);
    mmpool_tree_finalize();
    assert_true(mmpool_tree_valid(child));
    mmpool_tree_finalize();
    mmpool_tree_finalize();
    assert_int_equal(mmpool_tree_init(), 0);
    assert_true(mmpool_tree_valid(mmpool_tree_root()));
    assert_false(mmpool_tree_valid(root));
    assert_false(mmpool_tree_valid(child));
    mmpool_tree_finalize();
}

TEST(a_stale_handle_cannot_reach_the_pool_that_reuses_its_slot)
{
    assert_int_equal(mmpool_tree_init(), 0);
    mmpool_tree_t stale = mmpool_tree_create(mmpool_tree_root(), NULL, 0);
    mmpool_tree_destroy(stale);
    mmpool_tree_t fresh = mmpool_tree_create(mmpool_tree_root(), NULL, 0);
    assert_ptr_equal(fresh.node, stale.node);
    assert_null(mmpool_tree_alloc(stale, 1));
    assert_false(mmpool_tree_valid(mmpool_tree_create(stale, NULL, 0)));
    mmpool_tree_destroy(stale);
    assert_true(mmpool_tree_valid(fresh));
    assert_false(mmpool_tree_valid(mmpool_tree_create(fresh, NULL, 2)));
    assert_null(mmpool_tree_alloc((mmpool_tree_t){0}, 1));
    mmpool_tree_finalize();
}

#define POOLS 40

typedef struct {
    mmpool_tree_t handle;
    size_t parent;
    size_t bytes;
    bool alive;
} model_t;

static void destroy_in_model(model_t *pools, size_t index)
{
    pools[index].alive = false;
    for (size_t i = 1; i < POOLS; i++) {
        if (pools[i].alive && pools[i].parent == index) {
            destroy_in_model(pools, i);
        }
    }
}

TEST(destroying_a_pool_destroys_exactly_its_descendants)
{
    assert_int_equal(mmpool_tree_init(), 0);
    model_t pools[POOLS] = {{.handle = mmpool_tree_root(), .alive = true}};
    uint64_t seed = 5;
    for (int step = 0; step < 5000; step++) {
        size_t index = 1 + random_below(&seed, POOLS - 1);
        size_t parent = random_below(&seed, POOLS);
        parent = pools[parent].alive ? parent : 0;
        if (!pools[index].alive) {
            mmpool_tree_t handle = mmpool_tree_create(pools[parent].handle, "pool", step % 2);
            pools[index] = (model_t){handle, parent, random_below(&seed, 2000), true};
            must(mmpool_tree_alloc(handle, pools[index].bytes));
        } else if (random_below(&seed, 4) == 0) {
            mmpool_tree_destroy(pools[index].handle);
            destroy_in_model(pools, index);
        }
        for (size_t i = 0; i < POOLS; i++) {
            assert_int_equal(mmpool_tree_valid(pools[i].handle), pools[i].alive);
            assert_int_equal(mmpool_tree_stats(pools[i].handle).live_bytes,
                             pools[i].alive ? pools[i].bytes : 0);
        }
    }
    mmpool_tree_finalize();
}

TEST(freed_objects_are_reused)
{
    assert_int_equal(mmpool_tree_init(), 0);
    mmpool_tree_free(must(mmpool_tree_alloc(mmpool_tree_root(), 100)));
    size_t held = mmpool_totals().bytes_held;
    for (int i = 0; i < 1000; i++) {
        mmpool_tree_free(must(mmpool_tree_alloc(mmpool_tree_root(), 100)));
    }
    assert_int_equal(mmpool_totals().bytes_held, held);
    mmpool_tree_finalize();
}

int run_tree_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_root_lasts_from_the_first_init_to_the_last_finalize),
        CASE(a_stale_handle_cannot_reach_the_pool_that_reuses_its_slot),
        CASE(destroying_a_pool_destroys_exactly_its_descendants),
        CASE(freed_objects_are_reused),
    };
    return cmocka_run_group_tests_name("tree", tests, NULL, NULL);
}
