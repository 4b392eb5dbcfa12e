/* The first test follows the process-wide classes from their untouched state. */
#include "support.h"

/* A slot is its class's size plus an 8-byte tag, rounded up to 16. */
#define SLOT_OF_8 16
#define SLOT_OF_128 144

static size_t free_in_class(size_t size)
{
    return mmpool_class_stats().free[size / MMPOOL_CLASS_STEP - 1];
}

TEST(refills_chunks_and_splits_follow_the_rules)
{
    require_plain_pools();
    void *objects[16];
    size_t count = 0;

    objects[count++] = must(mmpool_class_alloc(1));
    assert_int_equal(free_in_class(8), 19);
    size_t first_chunk = 2 * 20 * SLOT_OF_8;
    assert_int_equal(mmpool_class_stats().chunk_bytes, first_chunk);

    /* The other half of the chunk fits two of the largest class, and leaves 32 bytes. */
    objects[count++] = must(mmpool_class_alloc(128));
    assert_int_equal(free_in_class(128), 1);
    objects[count++] = must(mmpool_class_alloc(121));
    objects[count++] = must(mmpool_class_alloc(128));
    assert_int_equal(free_in_class(24), 1);
    assert_int_equal(free_in_class(128), 19);
    size_t sixteenth_rounded_up = 48;
    assert_int_equal(mmpool_class_stats().chunk_bytes,
                     first_chunk + 2 * 20 * SLOT_OF_128 + sixteenth_rounded_up);

    /* These refills use up the second chunk, so the next one has to split a larger object. */
    objects[count++] = must(mmpool_class_alloc(120));
    objects[count++] = must(mmpool_class_alloc(104));
    allow_system_allocations(0);
    size_t larger = free_in_class(104);
    objects[count++] = must(mmpool_class_alloc(40));
    assert_int_equal(system_refusals(), 1);
    assert_int_equal(free_in_class(104), larger - 1);
    assert_int_equal(free_in_class(40), 1);
    assert_null(mmpool_class_alloc(129));

    assert_int_equal(mmpool_class_stats().live, count);
    while (count > 0) {
        mmpool_class_free(objects[--count]);
    }
}

TEST(only_sizes_above_128_go_to_malloc)
{
    require_plain_pools();
    mmpool_class_free(must(mmpool_class_alloc(128)));
    allow_system_allocations(-1);
    mmpool_class_free(must(mmpool_class_alloc(128)));
    assert_int_equal(system_requests(), 0);
    mmpool_class_free(must(mmpool_class_alloc(129)));
    assert_int_equal(system_requests(), 1);
}

int run_classes_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(refills_chunks_and_splits_follow_the_rules),
        CASE(only_sizes_above_128_go_to_malloc),
    };
    return cmocka_run_group_tests_name("classes", tests, NULL, NULL);
}
