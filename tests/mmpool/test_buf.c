#include "support.h"

TEST(an_empty_buffer_is_an_empty_string)
{
    mmpool_buf_t buf;
    mmpool_buf_init(&buf, must(mmpool_create()));
    assert_non_null(mmpool_buf_reserve(&buf, 0));
    mmpool_buf_append(&buf, NULL, 0);
    assert_string_equal(mmpool_buf_string(&buf), "");
    mmpool_destroy(buf.pool);
}

TEST(growth_keeps_the_text_and_frees_what_it_outgrew)
{
    static char expected[400000];
    for (size_t interleaved = 0; interleaved < 2; interleaved++) {
        uint64_t seed = 1;
        size_t length = 0;
        mmpool_buf_t buf;
        mmpool_buf_init(&buf, must(mmpool_create()));
        for (int i = 0; i < 1000; i++) {
            int width = (int)random_below(&seed, 300);
            mmpool_buf_printf(&buf, "%*d", width, i);
            mmpool_buf_putc(&buf, ',');
            mmpool_buf_puts(&buf, "x");
            length += (size_t)sprintf(expected + length, "%*d,x", width, i);
            memset(must(mmpool_alloc(buf.pool, interleaved)), '!', interleaved);
        }
        assert_int_equal(buf.length, length);
        assert_string_equal(mmpool_buf_string(&buf), expected);
        assert_int_equal(mmpool_stats(buf.pool).large_entries, 1);
        mmpool_destroy(buf.pool);
    }
}

TEST(a_buffer_filled_to_its_capacity_still_ends_its_string)
{
    mmpool_buf_t buf;
    mmpool_buf_init(&buf, must(mmpool_create()));
    char *room = must(mmpool_buf_reserve(&buf, 10));
    size_t capacity = buf.capacity;
    memset(room, 'a', capacity);
    buf.length = capacity;
    assert_int_equal(strlen(must(mmpool_buf_string(&buf))), capacity);
    mmpool_destroy(buf.pool);
}

TEST(failure_is_sticky)
{
    mmpool_buf_t buf;
    mmpool_buf_init(&buf, must(mmpool_create()));
    mmpool_buf_puts(&buf, "kept");
    assert_null(mmpool_buf_reserve(&buf, SIZE_MAX - 2));
    mmpool_buf_putc(&buf, 'x');
    mmpool_buf_printf(&buf, "%d", 1);
    assert_true(buf.failed);
    assert_int_equal(buf.length, 4);
    assert_null(mmpool_buf_string(&buf));
    mmpool_destroy(buf.pool);
}

int run_buf_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(an_empty_buffer_is_an_empty_string),
        CASE(growth_keeps_the_text_and_frees_what_it_outgrew),
        CASE(a_buffer_filled_to_its_capacity_still_ends_its_string),
        CASE(failure_is_sticky),
    };
    return cmocka_run_group_tests_name("buf", tests, NULL, NULL);
}
