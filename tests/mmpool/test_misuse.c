/* What the checked build reports, and that the allocator works on afterwards. */
#include "support.h"

static void require_checks(void)
{
    if (!mmpool_checked()) {
        skip();
    }
}

/* AddressSanitizer would stop the program at this write, before the library could notice it. */
__attribute__((no_sanitize("address", "undefined"), noinline)) static void scribble(char *place)
{
    *(volatile char *)place = 'x';
}

static void misuse(const allocator_t *allocator)
{
    static char outside[64];
    size_t size = allocator->max_size;
    void *pool = must(allocator->create());
    char *memory = must(allocator->alloc(pool, size));
    char *neighbour = memset(must(allocator->alloc(pool, size)), 'n', size);

    allocator->free(pool, outside + 32);
    assert_ptr_equal(take_report(MMPOOL_FOREIGN_POINTER, allocator->name).pointer, outside + 32);
    allocator->free(pool, memory + 8);
    take_report(MMPOOL_FOREIGN_POINTER, allocator->name);
    for (size_t i = 0; i < 16; i++) {
        scribble(memory + size + i);
    }
    allocator->free(pool, memory);
    assert_ptr_equal(take_report(MMPOOL_OVERRUN, allocator->name).pointer, memory);
    allocator->free(pool, memory);
    take_report(MMPOOL_DOUBLE_FREE, allocator->name);

    void *live[] = {neighbour, must(allocator->alloc(pool, size)),
                    must(allocator->alloc(pool, size))};
    assert_ptr_not_equal(live[1], live[2]);
    assert_int_equal(neighbour[0], 'n');
    assert_true(!allocator->verify || allocator->verify(pool));
    for (size_t i = 0; i < COUNT(live); i++) {
        allocator->free(pool, live[i]);
    }
    if (allocator->destroy) {
        scribble((char *)must(allocator->alloc(pool, size)) + size);
        allocator->destroy(pool);
        take_report(MMPOOL_OVERRUN, allocator->name);
    }
}

TEST(each_fault_is_reported_and_harms_nothing)
{
    require_checks();
    for (size_t i = 0; i < ALLOCATOR_COUNT; i++) {
        misuse(&allocators[i]);
    }
}

TEST(a_small_class_object_is_guarded_at_its_requested_size)
{
    require_checks();
    char *memory = must(mmpool_class_alloc(5));
    scribble(memory + 5);
    mmpool_class_free(memory);
    take_report(MMPOOL_OVERRUN, "classes");
}

TEST(another_slabs_object_is_foreign)
{
    require_checks();
    mmpool_slab_t *owner = must(mmpool_slab_create(16, 5));
    mmpool_slab_t *other = must(mmpool_slab_create(16, 5));
    mmpool_slab_free(other, must(mmpool_slab_alloc(owner)));
    take_report(MMPOOL_FOREIGN_POINTER, "slab");
    assert_int_equal(mmpool_slab_stats(owner).live, 1);
    mmpool_slab_destroy(owner);
    mmpool_slab_destroy(other);
}

TEST(arena_faults_are_reported)
{
    require_checks();
    mmpool_t *pool = must(mmpool_create());
    scribble((char *)must(mmpool_alloc(pool, 10)) + 10);
    must(mmpool_alloc(pool, 10));
    take_report(MMPOOL_OVERRUN, "arena");

    char *large = must(mmpool_alloc(pool, 5000));
    scribble(large + 5000);
    mmpool_free_large(pool, large);
    take_report(MMPOOL_OVERRUN, "arena");
    mmpool_free_large(pool, large);
    take_report(MMPOOL_DOUBLE_FREE, "arena");

    scribble((char *)must(mmpool_alloc(pool, MMPOOL_SIZE)) + MMPOOL_SIZE);
    mmpool_destroy(pool);
    take_report(MMPOOL_OVERRUN, "arena");
    mmpool_destroy(pool);
    take_report(MMPOOL_DOUBLE_FREE, "arena");
}

int run_misuse_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(each_fault_is_reported_and_harms_nothing),
        CASE(a_small_class_object_is_guarded_at_its_requested_size),
        CASE(another_slabs_object_is_foreign),
        CASE(arena_faults_are_reported),
    };
    return cmocka_run_group_tests_name("misuse", tests, NULL, NULL);
}
