/* The arena's clean-ups, marks, resizing, borrowed block, limit and dump. */
#include "support.h"

static char ran[16];

static void note(void *text)
{
    ran[strlen(ran)] = *(char *)text;
}

static void add_note(mmpool_t *pool, const char *text, size_t size)
{
    char *copy = memcpy(must(mmpool_alloc(pool, size)), text, 1);
    assert_int_equal(mmpool_add_cleanup(pool, note, copy), 0);
}

static void add_another(void *pool)
{
    add_note(pool, "x", 5000);
}

TEST(cleanups_run_once_newest_first_while_memory_is_valid)
{
    memset(ran, 0, sizeof ran);
    mmpool_t *pool = must(mmpool_create());
    add_note(pool, "a", 1);
    assert_int_equal(mmpool_add_cleanup(pool, note, "-"), 0);
    mmpool_mark_t mark = mmpool_mark(pool);
    add_note(pool, "b", 5000);
    add_note(pool, "c", 1);
    assert_true(mmpool_cancel_cleanup(pool, note, "-"));
    assert_false(mmpool_cancel_cleanup(pool, note, "-"));
    mmpool_rewind(pool, mark);
    assert_string_equal(ran, "cb");
    mmpool_reset(pool);
    assert_string_equal(ran, "cba");
    assert_int_equal(mmpool_add_cleanup(pool, add_another, pool), 0);
    mmpool_destroy(pool);
    assert_string_equal(ran, "cbax");
}

static void scribble_and_rewind(mmpool_t *pool, uint64_t *seed, int depth)
{
    size_t size = 1 + random_below(seed, 5000);
    unsigned char *kept = memset(must(mmpool_alloc_aligned(pool, size, 8)), depth, size);
    mmpool_stats_t before = mmpool_stats(pool);
    mmpool_mark_t mark = mmpool_mark(pool);
    for (int round = 0; round < 2 && depth > 0; round++) {
        for (size_t count = random_below(seed, 12); count > 0; count--) {
            size_t other = random_below(seed, 2) ? random_below(seed, 6000) : 30;
            memset(must(mmpool_alloc(pool, other)), 0xFF, other);
        }
        scribble_and_rewind(pool, seed, depth - 1);
        mmpool_rewind(pool, mark);
        mmpool_trim(pool, random_below(seed, 30));
        assert_int_equal(mmpool_stats(pool).bytes_used, before.bytes_used);
        assert_int_equal(mmpool_stats(pool).large_entries, before.large_entries);
        assert_true(kept[0] == depth && memcmp(kept, kept + 1, size - 1) == 0);
    }
}

TEST(a_rewind_frees_exactly_what_came_after_its_mark)
{
    char buffer[700];
    for (uint64_t seed = 1; seed <= 10; seed++) {
        mmpool_t *pool = must(seed % 2 ? mmpool_create() : mmpool_create_in(buffer, sizeof buffer));
        uint64_t stream = seed;
        scribble_and_rewind(pool, &stream, 5);
        mmpool_destroy(pool);
    }
}

TEST(a_mark_outlives_the_large_entry_before_it)
{
    mmpool_t *pool = must(mmpool_create());
    must(mmpool_alloc(pool, 5000));
    void *newest = must(mmpool_alloc(pool, 5000));
    mmpool_mark_t mark = mmpool_mark(pool);
    mmpool_free_large(pool, newest);
    must(mmpool_alloc(pool, 5000));
    mmpool_rewind(pool, mark);
    assert_int_equal(mmpool_stats(pool).large_entries, 1);
    mmpool_destroy(pool);
}

TEST(the_newest_allocation_is_resized_in_place)
{
    mmpool_t *pool = must(mmpool_create());
    must(mmpool_alloc(pool, 4000));
    char *text = memcpy(must(mmpool_resize(pool, NULL, 0, 100, 8)), "kept", 5);
    char *grown = must(mmpool_resize(pool, text, 100, 900, 8));
    assert_true(grown == text || !pooled());
    assert_ptr_equal(mmpool_resize(pool, grown, 900, 200, 8), grown);
    assert_true(must(mmpool_alloc(pool, 100)) == grown + 200 || !pooled());
    for (size_t size = 200; size < 3000000; size += size / 4) {
        text = must(mmpool_resize(pool, grown, size, size + size / 4, 8));
        assert_true(size > 200 || text != grown);
        text[size + size / 4 - 1] = 1;
        grown = text;
        assert_string_equal(grown, "kept");
        assert_in_range(mmpool_stats(pool).large_entries, 0, 1);
    }
    assert_null(mmpool_resize(pool, grown, 5, SIZE_MAX, 8));
    assert_null(mmpool_resize(pool, grown, 5, 10, 3));
    mmpool_destroy(pool);
}

TEST(a_pool_in_a_buffer_needs_no_other_memory_until_it_is_full)
{
    char buffer[1001];
    assert_null(mmpool_create_in(buffer, MMPOOL_MIN_BUFFER - 1));
    mmpool_destroy(must(mmpool_create_in(buffer + 1, MMPOOL_MIN_BUFFER)));
    mmpool_release_caches();
    allow_system_allocations(-1);
    mmpool_t *pool = must(mmpool_create_in(buffer + 1, sizeof buffer - 1));
    char *inside = must(mmpool_alloc_aligned(pool, 700, 16));
    assert_aligned(inside, 16);
    assert_int_equal(mmpool_add_cleanup(pool, free, NULL), 0);
    if (pooled() && !mmpool_checked()) {
        assert_in_range((uintptr_t)inside, (uintptr_t)buffer, (uintptr_t)buffer + 300);
        assert_int_equal(system_requests(), 0);
    }
    memset(must(mmpool_alloc(pool, 700)), 1, 700);
    mmpool_reset(pool);
    mmpool_destroy(pool);
    memset(buffer, 0, sizeof buffer);
}

TEST(a_limit_bounds_what_a_pool_holds)
{
    mmpool_t *pool = must(mmpool_create());
    assert_int_equal(mmpool_set_limit(pool, 50000), 0);
    for (size_t size = 9000; size > 100; size /= 2) {
        mmpool_mark_t mark = mmpool_mark(pool);
        for (int count = 0; mmpool_alloc(pool, size); count++) {
            assert_true(count < 1000);
        }
        assert_in_range(mmpool_stats(pool).bytes_held, 35000, 50000);
        mmpool_rewind(pool, mark);
        mmpool_trim(pool, 1);
    }
    mmpool_reset(pool);
    assert_null(mmpool_alloc(pool, 50000));
    assert_int_equal(mmpool_set_limit(pool, SIZE_MAX), 0);
    must(mmpool_alloc(pool, 50000));
    mmpool_destroy(pool);
}

TEST(entries_of_a_long_chain_are_freed_in_any_order)
{
    void *live[200] = {0};
    uint64_t seed = 3;
    size_t count = 0;
    mmpool_t *pool = must(mmpool_create());
    for (size_t step = 0; step < 3000; step++) {
        void **slot = &live[random_below(&seed, 1 + step / 15)];
        count += *slot ? (size_t)-1 : 1;
        mmpool_free_large(pool, *slot);
        *slot = *slot ? NULL : must(mmpool_alloc(pool, 5000));
        assert_int_equal(mmpool_stats(pool).large_entries, count);
    }
    mmpool_destroy(pool);
}

TEST(a_second_destroy_is_reported_and_harms_nothing)
{
    if (!mmpool_checked() && (!pooled() || mmpool_watched)) {
        skip();
    }
    mmpool_t *pool = must(mmpool_create());
    mmpool_destroy(pool);
    mmpool_destroy(pool);
    take_report(MMPOOL_DOUBLE_FREE, "arena");
    mmpool_t *one = must(mmpool_create());
    mmpool_t *other = must(mmpool_create());
    assert_ptr_not_equal(one, other);
    mmpool_destroy(one);
    mmpool_destroy(other);
}

TEST(a_checked_build_knows_a_destroyed_pool_from_later_ones)
{
    if (!mmpool_checked()) {
        skip();
    }
    mmpool_t *stale = must(mmpool_create());
    mmpool_destroy(stale);
    mmpool_t *later = must(mmpool_create());
    mmpool_destroy(stale);
    take_report(MMPOOL_DOUBLE_FREE, "arena");
    mmpool_destroy(later);
}

TEST(a_dump_lists_the_large_entries)
{
    char text[1024] = "";
    FILE *out = must(fmemopen(text, sizeof text, "w"));
    mmpool_t *pool = must(mmpool_create());
    must(mmpool_alloc(pool, 5000));
    assert_int_equal(mmpool_dump(pool, out), 0);
    assert_int_equal(fclose(out), 0);
    assert_non_null(strstr(text, "LARGE BLOCK COUNT: 1\n"));
    mmpool_destroy(pool);
}

TEST(a_hibernating_pool_keeps_only_a_head_and_still_works)
{
    uint64_t seed = 7;
    mmpool_t *pool = must(mmpool_create());
    assert_int_equal(mmpool_set_limit(pool, 1 << 20), 0);
    for (int round = 0; round < 3; round++) {
        memset(ran, 0, sizeof ran);
        add_note(pool, "a", 5000);
        scribble_and_rewind(pool, &seed, 3);
        assert_null(mmpool_alloc(pool, 1 << 20));
        mmpool_t *before = pool;
        pool = mmpool_hibernate(pool);
        assert_true(round == 0 || pool == before);
        assert_string_equal(ran, "a");
        assert_in_range(mmpool_stats(pool).bytes_held, sizeof *pool, 128);
        mmpool_free_large(pool, must(mmpool_alloc(pool, (1 << 20) - 65536 * 5)));
    }
    mmpool_destroy(pool);
}

TEST(a_pool_that_cannot_move_hibernates_where_it_is)
{
    char buffer[1024];
    mmpool_t *pools[] = {must(mmpool_create()), must(mmpool_create_in(buffer, sizeof buffer))};
    for (size_t i = 0; i < COUNT(pools); i++) {
        must(mmpool_alloc(pools[i], 4000));
        mmpool_release_caches();
        allow_system_allocations(i == 0 ? 0 : -1);
        assert_ptr_equal(mmpool_hibernate(pools[i]), pools[i]);
        assert_int_equal(mmpool_stats(pools[i]).bytes_used, 0);
        allow_system_allocations(-1);
        mmpool_destroy(pools[i]);
    }
}

TEST(growing_keeps_the_contents_and_the_chain_whole)
{
    uint64_t seed = 3;
    char *texts[24] = {0};
    size_t sizes[COUNT(texts)] = {0};
    mmpool_t *pool = must(mmpool_create());
    for (int step = 0; step < 600; step++) {
        size_t i = step % 3 ? random_below(&seed, COUNT(texts)) : 0;
        size_t more = 1 + random_below(&seed, 1500);
        texts[i] = must(mmpool_resize(pool, texts[i], sizes[i], sizes[i] + more, 1));
        memset(texts[i] + sizes[i], (int)i, more);
        sizes[i] += more;
    }
    for (size_t i = 0; i < COUNT(texts); i++) {
        assert_true(texts[i][0] == (char)i && memcmp(texts[i], texts[i] + 1, sizes[i] - 1) == 0);
        mmpool_free_large(pool, texts[i]);
    }
    assert_null(pool->large);
    mmpool_destroy(pool);
}

int run_services_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(cleanups_run_once_newest_first_while_memory_is_valid),
        CASE(a_rewind_frees_exactly_what_came_after_its_mark),
        CASE(a_mark_outlives_the_large_entry_before_it),
        CASE(the_newest_allocation_is_resized_in_place),
        CASE(a_pool_in_a_buffer_needs_no_other_memory_until_it_is_full),
        CASE(a_limit_bounds_what_a_pool_holds),
        CASE(entries_of_a_long_chain_are_freed_in_any_order),
        CASE(a_second_destroy_is_reported_and_harms_nothing),
        CASE(a_checked_build_knows_a_destroyed_pool_from_later_ones),
        CASE(a_hibernating_pool_keeps_only_a_head_and_still_works),
        CASE(a_pool_that_cannot_move_hibernates_where_it_is),
        CASE(growing_keeps_the_contents_and_the_chain_whole),
        CASE(a_dump_lists_the_large_entries),
    };
    return cmocka_run_group_tests_name("services", tests, NULL, NULL);
}
