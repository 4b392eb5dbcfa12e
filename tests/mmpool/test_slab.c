#include "support.h"

static void assert_dump_has(const mmpool_slab_t *slab, const char *wanted)
{
    char text[512] = "";
    FILE *out = must(fmemopen(text, sizeof text, "w"));
    assert_int_equal(mmpool_slab_dump(slab, out), 0);
    assert_int_equal(fclose(out), 0);
    assert_non_null(strstr(text, wanted));
}

TEST(a_chunk_is_taken_only_when_nothing_is_free)
{
    require_pools();
    mmpool_slab_t *slab = must(mmpool_slab_create(1, 5));
    assert_int_equal(mmpool_slab_stats(slab).chunks, 0);
    void *objects[5];
    for (size_t i = 0; i < 5; i++) {
        objects[i] = must(mmpool_slab_alloc(slab));
    }
    mmpool_slab_free(slab, objects[1]);
    mmpool_slab_free(slab, objects[3]);
    assert_int_equal(mmpool_slab_stats(slab).live, 3);
    assert_ptr_equal(mmpool_slab_alloc(slab), objects[3]);
    assert_ptr_equal(mmpool_slab_alloc(slab), objects[1]);
    assert_int_equal(mmpool_slab_stats(slab).chunks, 1);
    must(mmpool_slab_alloc(slab));
    assert_int_equal(mmpool_slab_stats(slab).capacity, 10);
    mmpool_slab_destroy(slab);
}

TEST(a_bounded_slab_runs_out_and_recovers)
{
    mmpool_slab_t *slab = must(mmpool_slab_create_bounded(4096, 2));
    void *first = must(mmpool_slab_alloc(slab));
    assert_true(mmpool_slab_owns(slab, must(mmpool_slab_alloc(slab))));
    assert_false(mmpool_slab_owns(slab, &first));
    assert_null(mmpool_slab_alloc(slab));
    mmpool_slab_free(slab, first);
    assert_non_null(mmpool_slab_alloc(slab));
    mmpool_slab_destroy(slab);
}

TEST(the_dump_lists_free_objects_and_maps_slots)
{
    require_pools();
    mmpool_slab_t *slab = must(mmpool_slab_create(24, 5));
    must(mmpool_slab_alloc(slab));
    void *second = must(mmpool_slab_alloc(slab));
    must(mmpool_slab_alloc(slab));
    assert_dump_has(slab, "free: none\n");
    char line[64];
    snprintf(line, sizeof line, "free: %p\n", second);
    mmpool_slab_free(slab, second);
    assert_dump_has(slab, line);
    assert_dump_has(slab, ": #.#__\n");
    mmpool_slab_destroy(slab);
}

TEST(impossible_slabs_are_refused)
{
    const size_t shapes[][2] = {
        {0, 5}, {8, 0}, {SIZE_MAX, 1}, {SIZE_MAX - 7, 1}, {8, SIZE_MAX}, {16, SIZE_MAX / 16 + 2}};
    for (size_t i = 0; i < COUNT(shapes); i++) {
        assert_null(mmpool_slab_create(shapes[i][0], shapes[i][1]));
        assert_null(mmpool_slab_create_bounded(shapes[i][0], shapes[i][1]));
    }
    mmpool_slab_destroy(NULL);
}

int run_slab_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(a_chunk_is_taken_only_when_nothing_is_free),
        CASE(a_bounded_slab_runs_out_and_recovers),
        CASE(the_dump_lists_free_objects_and_maps_slots),
        CASE(impossible_slabs_are_refused),
    };
    return cmocka_run_group_tests_name("slab", tests, NULL, NULL);
}
