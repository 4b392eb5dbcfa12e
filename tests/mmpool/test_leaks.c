#include "support.h"

TEST(live_objects_are_reported_on_request_and_at_destroy)
{
    mmpool_set_leak_reports(true);
    for (const allocator_t *each = allocators; each < allocators + ALLOCATOR_COUNT; each++) {
        if (!each->destroy && !pooled()) {
            continue;
        }
        void *pool = must(each->create());
        void *kept = must(each->alloc(pool, each->max_size));
        each->free(pool, must(each->alloc(pool, each->max_size)));
        assert_int_equal(mmpool_report_live(), 1);
        mmpool_report_t report = take_report(MMPOOL_LEAK, each->name);
        assert_int_equal(report.objects, 1);
        assert_in_range(report.bytes, each->max_size, each->max_size + 48);
        if (each->destroy) {
            each->destroy(pool);
            assert_int_equal(take_report(MMPOOL_LEAK, each->name).objects, 1);
        } else {
            each->free(pool, kept);
        }
        assert_int_equal(mmpool_report_live(), 0);
    }
}

TEST(a_leak_names_its_tree_pool)
{
    mmpool_set_leak_reports(true);
    assert_int_equal(mmpool_tree_init(), 0);
    mmpool_tree_t clean = mmpool_tree_create(mmpool_tree_root(), "clean", 0);
    must(
        mmpool_tree_alloc(mmpool_tree_create(clean, "a name that is longer than the limit", 0), 7));
    mmpool_tree_finalize();
    assert_string_equal(take_report(MMPOOL_LEAK, "tree").name, "a name that is longer than the ");
}

int run_leaks_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(live_objects_are_reported_on_request_and_at_destroy),
        CASE(a_leak_names_its_tree_pool),
    };
    return cmocka_run_group_tests_name("leaks", tests, NULL, NULL);
}
