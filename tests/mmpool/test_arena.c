#include "support.h"

static size_t room(const mmpool_t *block)
{
    return (size_t)(block->data.end - block->data.last);
}

TEST(a_new_pool_is_one_empty_block)
{
    require_pools();
    mmpool_t *pool = must(mmpool_create());
    assert_int_equal(sizeof *pool, 6 * sizeof(void *));
    assert_ptr_equal(pool->data.last, pool + 1);
    assert_ptr_equal(pool->data.end, (char *)pool + 4096);
    assert_int_equal(room(pool), MMPPOOL_SIZE);
    assert_ptr_equal(pool->current, pool);
    assert_null(pool->data.next);
    assert_null(pool->large);
    mmpool_destroy(pool);
    mmpool_destroy(NULL);
}

TEST(the_boundary_size_fills_a_block_and_one_more_is_large)
{
    require_pools();
    mmpool_t *pool = must(mmpool_create());
    void *large = must(mmpool_alloc(pool, MMPOOL_MAX_ALLOC + 1));
    assert_ptr_equal(pool->large->alloc, large);
    assert_int_equal(room(pool), MMPOOL_SIZE);
    assert_ptr_equal(mmpool_alloc(pool, MMPOOL_MAX_ALLOC), pool + 1);
    assert_non_null(mmpool_alloc(pool, 0));
    assert_null(pool->data.next);
    assert_int_equal(pool->data.failed, 0);
    mmpool_destroy(pool);
}

TEST(current_moves_on_at_the_fifth_failure)
{
    require_pools();
    mmpool_t *pool = must(mmpool_create());
    must(mmpool_alloc(pool, MMPOOL_SIZE - 1));
    for (int i = 0; i < 5; i++) {
        assert_ptr_equal(pool->current, pool);
        must(mmpool_alloc(pool, 2));
    }
    assert_ptr_equal(pool->current, pool->data.next);
    must(mmpool_alloc(pool, 1));
    assert_int_equal(room(pool), 1);
    mmpool_destroy(pool);
}

TEST(large_entries_leave_the_chain_from_any_place)
{
    for (size_t first = 0; first < 3; first++) {
        mmpool_t *pool = must(mmpool_create());
        void *memory[4];
        for (size_t i = 0; i < 3; i++) {
            memory[i] = must(mmpool_alloc(pool, 5000));
        }
        mmpool_free_large(pool, memory[first]);
        memory[3] = must(mmpool_alloc(pool, 50000));
        const mmpool_large_t *large = pool->large;
        for (size_t i = 0; i < 4; i++) {
            if (i != first) {
                assert_ptr_equal(large->alloc, memory[i]);
                large = large->next;
            }
        }
        assert_null(large);
        mmpool_destroy(pool);
    }
}

TEST(free_large_ignores_other_pointers)
{
    mmpool_t *pool = must(mmpool_create());
    char *large = must(mmpool_alloc(pool, 5000));
    void *others[] = {must(mmpool_alloc(pool, 10)), large + 1, pool};
    mmpool_free_large(pool, NULL);
    for (size_t i = 0; i < COUNT(others); i++) {
        mmpool_free_large(pool, others[i]);
        if (mmpool_checked()) {
            take_report(MMPOOL_FOREIGN_POINTER, "arena");
        }
    }
    assert_int_equal(mmpool_stats(pool).large_entries, 1);
    mmpool_destroy(pool);
}

TEST(a_large_entry_can_stand_alone)
{
    mmpool_large_t *large = must(mmpool_alloc_large(70000));
    assert_null(large->next);
    memset(large->alloc, 1, 70000);
    mmpool_destroy_large(large);
    mmpool_destroy_large(NULL);
    assert_null(mmpool_alloc_large(SIZE_MAX));
}

TEST(impossible_requests_give_null_and_change_nothing)
{
    mmpool_t *pool = must(mmpool_create());
    for (size_t below = 0; below < 5000; below++) {
        assert_null(mmpool_alloc(pool, SIZE_MAX - below));
        assert_null(mmpool_alloc_aligned(pool, SIZE_MAX - below, 4096));
    }
    assert_null(mmpool_alloc_aligned(pool, 8, 0));
    assert_null(mmpool_alloc_aligned(pool, 8, 3));
    assert_null(mmpool_alloc_aligned(pool, 8, 48));
    assert_null(mmpool_alloc_aligned(pool, 8, SIZE_MAX / 2 + 1));
    assert_null(MMPOOL_ARRAY(pool, uint64_t, SIZE_MAX / 8 + 2));
    assert_int_equal(mmpool_stats(pool).bytes_used, 0);
    assert_non_null(mmpool_alloc(pool, 1));
    mmpool_destroy(pool);
}

TEST(typed_allocations_are_aligned_and_zeroed)
{
    typedef struct {
        _Alignas(64) char bytes[100];
    } wide_t;
    static const wide_t zeros[3];
    mmpool_t *pool = must(mmpool_create());
    memset(must(mmpool_alloc(pool, 4000)), 0xFF, 4000);
    mmpool_reset(pool);
    must(mmpool_alloc(pool, 1));
    long double *number = must(MMPOOL_NEW(pool, long double));
    assert_aligned(number, _Alignof(long double));
    wide_t *wide = must(MMPOOL_ARRAY(pool, wide_t, 3));
    assert_aligned(wide, 64);
    assert_memory_equal(wide, zeros, sizeof zeros);
    assert_non_null(MMPOOL_ARRAY(pool, int, 0));
    mmpool_destroy(pool);
}

TEST(strings_are_copied_and_formatted)
{
    mmpool_t *pool = must(mmpool_create());
    const char unterminated[] = {'a', 'b'};
    assert_string_equal(mmpool_strdup(pool, "seat"), "seat");
    assert_string_equal(mmpool_strndup(pool, "seat", SIZE_MAX), "seat");
    assert_string_equal(mmpool_strndup(pool, unterminated, 2), "ab");
    assert_string_equal(mmpool_strndup(pool, NULL, 0), "");
    const int widths[] = {1, 255, 256, 257, 9000};
    for (size_t i = 0; i < COUNT(widths); i++) {
        char *text = must(mmpool_printf(pool, "%*d", widths[i], 7));
        assert_int_equal(strlen(text), widths[i]);
        assert_int_equal(text[widths[i] - 1], '7');
    }
    mmpool_destroy(pool);
}

TEST(trim_releases_only_empty_surplus_blocks)
{
    require_pools();
    mmpool_t *pool = must(mmpool_create());
    for (int i = 0; i < 10; i++) {
        must(mmpool_alloc(pool, 4000));
    }
    mmpool_trim(pool, 1);
    assert_int_equal(mmpool_stats(pool).blocks, 10);
    assert_int_equal(mmpool_stats(pool).bytes_used, 40000);
    mmpool_reset(pool);
    mmpool_trim(pool, 3);
    assert_int_equal(mmpool_stats(pool).blocks, 3);
    mmpool_trim(pool, 0);
    assert_int_equal(mmpool_stats(pool).blocks, 1);
    mmpool_destroy(pool);
}

static void serve_connection(void)
{
    mmpool_t *pool = must(mmpool_create());
    must(mmpool_alloc(pool, 65536));
    mmpool_buf_t reply;
    mmpool_buf_init(&reply, pool);
    for (int i = 0; i < 5000; i++) {
        must(mmpool_strdup(pool, "field"));
        mmpool_buf_puts(&reply, "twenty bytes of text");
    }
    assert_false(reply.failed);
    mmpool_destroy(pool);
}

TEST(a_warm_connection_asks_the_system_for_nothing)
{
    if (!pooled() || mmpool_watched) {
        skip();
    }
    serve_connection();
    allow_system_allocations(-1);
    serve_connection();
    assert_int_equal(system_requests(), 0);
}

TEST(the_caches_are_bounded_and_follow_the_sizes_in_use)
{
    mmpool_t *pool = must(mmpool_create());
    for (int i = 0; i < 1000; i++) {
        must(mmpool_alloc(pool, 4000));
        must(mmpool_alloc(pool, 20000));
    }
    mmpool_destroy(pool);
    assert_in_range(mmpool_totals().bytes_cached, 0, mmpool_watched ? 0 : 5 << 20);
    if (pooled() && !mmpool_watched) {
        serve_connection();
        allow_system_allocations(-1);
        serve_connection();
        assert_int_equal(system_requests(), 0);
    }
}

int run_arena_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(a_new_pool_is_one_empty_block),
        CASE(the_boundary_size_fills_a_block_and_one_more_is_large),
        CASE(current_moves_on_at_the_fifth_failure),
        CASE(large_entries_leave_the_chain_from_any_place),
        CASE(free_large_ignores_other_pointers),
        CASE(a_large_entry_can_stand_alone),
        CASE(impossible_requests_give_null_and_change_nothing),
        CASE(typed_allocations_are_aligned_and_zeroed),
        CASE(strings_are_copied_and_formatted),
        CASE(trim_releases_only_empty_surplus_blocks),
        CASE(a_warm_connection_asks_the_system_for_nothing),
        CASE(the_caches_are_bounded_and_follow_the_sizes_in_use),
    };
    return cmocka_run_group_tests_name("arena", tests, NULL, NULL);
}
