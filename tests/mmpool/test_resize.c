/* Resizing and usable sizes, for the allocators that free one by one. */
#include "support.h"

typedef struct {
    unsigned char *memory;
    size_t size;
} object_t;

static void resize_at_random(const allocator_t *allocator)
{
    object_t objects[20] = {{0}};
    uint64_t seed = 11;
    void *pool = must(allocator->create());
    for (int step = 0; step < 3000; step++) {
        size_t index = random_below(&seed, COUNT(objects));
        object_t *object = &objects[index];
        size_t size = random_below(&seed, allocator->max_size + 1);
        object->memory = must(allocator->resize(pool, object->memory, size));
        for (size_t i = 0; i < size && i < object->size; i++) {
            assert_true(object->memory[i] == index);
        }
        assert_null(allocator->resize(pool, object->memory, SIZE_MAX - 8));
        object->size = allocator->usable_size(pool, object->memory);
        assert_true(object->size >= size);
        memset(object->memory, (int)index, object->size);
        assert_true(!allocator->verify || allocator->verify(pool));
    }
    for (size_t i = 0; i < COUNT(objects); i++) {
        allocator->free(pool, objects[i].memory);
    }
    if (mmpool_checked()) {
        assert_null(allocator->resize(pool, objects[0].memory, 1));
        take_report(MMPOOL_DOUBLE_FREE, allocator->name);
    }
    assert_int_equal(mmpool_report_live(), 0);
    if (allocator->destroy) {
        allocator->destroy(pool);
    }
}

TEST(contents_survive_and_all_usable_bytes_are_the_objects_own)
{
    for (size_t i = 0; i < ALLOCATOR_COUNT; i++) {
        resize_at_random(&allocators[i]);
    }
}

TEST(a_heap_object_grows_to_the_whole_budget_and_shrinks_in_place)
{
    for (mmpool_fit_t fit = MMPOOL_FIRST_FIT; fit <= MMPOOL_SEGREGATED_FIT; fit++) {
        mmpool_heap_t *heap = must(mmpool_heap_create(100000, fit));
        mmpool_heap_free(heap, must(mmpool_heap_alloc(heap, 99960)));
        void *memory = must(mmpool_heap_resize(heap, must(mmpool_heap_alloc(heap, 60000)), 99960));
        assert_null(mmpool_heap_alloc(heap, 100));
        assert_ptr_equal(mmpool_heap_resize(heap, memory, 10), memory);
        must(mmpool_heap_alloc(heap, 99000));
        assert_true(mmpool_heap_verify(heap));
        mmpool_heap_destroy(heap);
    }
}

int run_resize_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(contents_survive_and_all_usable_bytes_are_the_objects_own),
        CASE(a_heap_object_grows_to_the_whole_budget_and_shrinks_in_place),
    };
    return cmocka_run_group_tests_name("resize", tests, NULL, NULL);
}
