#include "support.h"

static void place_between_holes(mmpool_fit_t fit, size_t expected_hole)
{
    mmpool_heap_t *heap = must(mmpool_heap_create(4096, fit));
    const size_t sizes[] = {32, 400, 100, 200};
    void *holes[COUNT(sizes)];
    for (size_t i = 0; i < COUNT(sizes); i++) {
        holes[i] = must(mmpool_heap_alloc(heap, sizes[i]));
        must(mmpool_heap_alloc(heap, 1));
    }
    const size_t order[] = {1, 3, 0, 2};
    for (size_t i = 0; i < COUNT(order); i++) {
        mmpool_heap_free(heap, holes[order[i]]);
    }
    assert_ptr_equal(mmpool_heap_alloc(heap, 90), holes[expected_hole]);
    mmpool_heap_destroy(heap);
}

TEST(first_fit_takes_the_lowest_hole_and_best_fit_the_smallest)
{
    require_pools();
    place_between_holes(MMPOOL_FIRST_FIT, 1);
    place_between_holes(MMPOOL_BEST_FIT, 2);
}

TEST(a_block_is_split_only_if_32_bytes_remain)
{
    require_plain_pools();
    mmpool_heap_t *heap = must(mmpool_heap_create(128, MMPOOL_FIRST_FIT));
    void *memory = must(mmpool_heap_alloc(heap, 80));
    assert_int_equal(mmpool_heap_stats(heap).free_bytes, 32);
    mmpool_heap_free(heap, memory);
    memory = must(mmpool_heap_alloc(heap, 81));
    assert_int_equal(mmpool_heap_stats(heap).used_bytes, 128);
    assert_null(mmpool_heap_alloc(heap, 0));
    mmpool_heap_free(heap, memory);
    assert_null(mmpool_heap_alloc(heap, 113));
    assert_non_null(mmpool_heap_alloc(heap, 112));
    mmpool_heap_destroy(heap);
}

TEST(a_freed_block_merges_on_both_sides)
{
    mmpool_heap_t *heap = must(mmpool_heap_create(1000, MMPOOL_BEST_FIT));
    void *low = must(mmpool_heap_alloc(heap, 100));
    void *middle = must(mmpool_heap_alloc(heap, 100));
    void *high = must(mmpool_heap_alloc(heap, 100));
    assert_null(mmpool_heap_alloc(heap, 700));
    mmpool_heap_free(heap, low);
    mmpool_heap_free(heap, high);
    mmpool_heap_free(heap, middle);
    assert_int_equal(mmpool_heap_stats(heap).free_blocks, 1);
    assert_int_equal(mmpool_heap_stats(heap).largest_free, 992);
    mmpool_heap_destroy(heap);
}

TEST(the_dump_walks_every_block)
{
    require_plain_pools();
    mmpool_heap_t *heap = must(mmpool_heap_create(256, MMPOOL_FIRST_FIT));
    char *first = must(mmpool_heap_alloc(heap, 16));
    char *second = must(mmpool_heap_alloc(heap, 48));
    char expected[256];
    snprintf(expected, sizeof expected, "%p 32 free\n%p 64 used\n%p 160 free\n", (void *)first,
             (void *)second, (void *)(second + 64));
    mmpool_heap_free(heap, first);
    char text[256] = "";
    FILE *out = must(fmemopen(text, sizeof text, "w"));
    assert_int_equal(mmpool_heap_dump(heap, out), 0);
    assert_int_equal(fclose(out), 0);
    assert_string_equal(text, expected);
    mmpool_heap_destroy(heap);
}

TEST(verify_notices_a_damaged_footer)
{
    if (!pooled() || mmpool_watched) {
        skip();
    }
    mmpool_heap_t *heap = must(mmpool_heap_create(256, MMPOOL_FIRST_FIT));
    memset(must(mmpool_heap_alloc(heap, 16)), 'x', 17);
    assert_false(mmpool_heap_verify(heap));
    mmpool_heap_destroy(heap);
}

TEST(the_front_end_routes_by_size_and_frees_by_address)
{
    require_pools();
    mmpool_front_config_t config = {{16, 64, 256}, {1, 2, 2}, 4096, MMPOOL_FIRST_FIT};
    mmpool_front_t *front = must(mmpool_front_create(&config));
    const size_t sizes[] = {16, 17, 64, 256, 257, 1};
    void *memory[COUNT(sizes)];
    for (size_t i = 0; i < COUNT(sizes); i++) {
        memory[i] = must(mmpool_front_alloc(front, sizes[i]));
    }
    mmpool_front_stats_t stats = mmpool_front_stats(front);
    assert_memory_equal(stats.slab_live, ((size_t[]){1, 2, 1}), sizeof stats.slab_live);
    assert_int_equal(stats.heap.live, 2);
    for (size_t i = 0; i < COUNT(sizes); i++) {
        mmpool_front_free(front, memory[i]);
    }
    stats = mmpool_front_stats(front);
    assert_memory_equal(stats.slab_live, ((size_t[]){0, 0, 0}), sizeof stats.slab_live);
    assert_int_equal(stats.heap.live, 0);
    mmpool_front_destroy(front);
}

TEST(impossible_heaps_are_refused)
{
    assert_null(mmpool_heap_create(31, MMPOOL_FIRST_FIT));
    assert_null(mmpool_heap_create(SIZE_MAX, MMPOOL_FIRST_FIT));
    assert_null(mmpool_heap_create(4096, (mmpool_fit_t)3));
    const mmpool_front_config_t configs[] = {
        {{16, 16, 64}, {1, 1, 1}, 4096, MMPOOL_FIRST_FIT},
        {{0, 16, 64}, {1, 1, 1}, 4096, MMPOOL_FIRST_FIT},
        {{8, 16, 64}, {1, 0, 1}, 4096, MMPOOL_FIRST_FIT},
        {{8, 16, SIZE_MAX}, {1, 1, 1}, 4096, MMPOOL_FIRST_FIT},
        {{8, 16, 64}, {1, 1, 1}, 0, MMPOOL_FIRST_FIT},
    };
    for (size_t i = 0; i < COUNT(configs); i++) {
        assert_null(mmpool_front_create(&configs[i]));
    }
    mmpool_heap_destroy(NULL);
    mmpool_front_destroy(NULL);
}

int run_heap_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(first_fit_takes_the_lowest_hole_and_best_fit_the_smallest),
        CASE(a_block_is_split_only_if_32_bytes_remain),
        CASE(a_freed_block_merges_on_both_sides),
        CASE(the_dump_walks_every_block),
        CASE(verify_notices_a_damaged_footer),
        CASE(the_front_end_routes_by_size_and_frees_by_address),
        CASE(impossible_heaps_are_refused),
    };
    return cmocka_run_group_tests_name("heap", tests, NULL, NULL);
}
