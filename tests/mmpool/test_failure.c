/*
 * Each scenario runs with memory ending at its first system allocation, then its second, and so on
 * until it needs no more. Whatever failed must work once memory is back, and nothing may leak.
 */
#include "support.h"

static size_t failures;

/* If `result` is a failure, checks that it was injected and brings memory back. */
static bool must_retry(const void *result)
{
    if (result) {
        return false;
    }
    assert_true(system_refusals() > 0);
    failures++;
    mmpool_set_gate(NULL, NULL);
    return true;
}

#define RETRY(variable, call)                                                                      \
    do {                                                                                           \
        (variable) = (call);                                                                       \
        if (must_retry(variable)) {                                                                \
            (variable) = must(call);                                                               \
        }                                                                                          \
    } while (0)

static void fail_at_every_point(void (*scenario)(const allocator_t *), const allocator_t *allocator)
{
    long allowed = 0;
    failures = 0;
    do {
        mmpool_release_caches();
        allow_system_allocations(allowed++);
        scenario(allocator);
    } while (system_refusals() > 0);
    assert_true(failures > 0);
}

static char *render(mmpool_t *pool)
{
    mmpool_buf_t buf;
    mmpool_buf_init(&buf, pool);
    for (int i = 0; i < 20; i++) {
        mmpool_buf_printf(&buf, "%1000d", i);
    }
    return mmpool_buf_string(&buf);
}

static void use_arena(const allocator_t *unused)
{
    (void)unused;
    mmpool_t *pool;
    char *first;
    char *memory;
    RETRY(pool, mmpool_create());
    RETRY(first, mmpool_strdup(pool, "first"));
    for (int i = 0; i < 8; i++) {
        RETRY(memory, mmpool_alloc(pool, 3000));
        RETRY(memory, mmpool_alloc_aligned(pool, 5000, i % 2 == 0 ? 8 : 256));
        RETRY(memory, mmpool_printf(pool, "%900d", i));
    }
    RETRY(memory, render(pool));
    assert_int_equal(strlen(memory), 20000);
    assert_string_equal(first, "first");
    mmpool_destroy(pool);
}

static void use_allocator(const allocator_t *allocator)
{
    void *pool;
    char *objects[40];
    RETRY(pool, allocator->create());
    for (size_t i = 0; i < COUNT(objects); i++) {
        RETRY(objects[i], allocator->alloc(pool, allocator->max_size / (1 + i % 4)));
        objects[i][0] = (char)i;
    }
    for (size_t i = 0; i < COUNT(objects); i++) {
        assert_int_equal(objects[i][0], i);
        allocator->free(pool, objects[i]);
    }
    if (allocator->destroy) {
        allocator->destroy(pool);
    }
}

TEST(the_arena_survives_failure_at_every_point)
{
    fail_at_every_point(use_arena, NULL);
}

TEST(the_others_survive_failure_at_every_point)
{
    for (size_t i = 0; i < ALLOCATOR_COUNT; i++) {
        fail_at_every_point(use_allocator, &allocators[i]);
    }
}

TEST(a_tree_without_memory_for_a_node_gives_an_invalid_handle)
{
    assert_int_equal(mmpool_tree_init(), 0);
    allow_system_allocations(0);
    mmpool_tree_t parent = mmpool_tree_root();
    for (mmpool_tree_t child = parent; mmpool_tree_valid(child);) {
        parent = child;
        child = mmpool_tree_create(parent, "deep", 0);
    }
    assert_int_equal(system_refusals(), 1);
    mmpool_tree_destroy(parent);
    assert_true(mmpool_tree_valid(mmpool_tree_create(mmpool_tree_root(), "again", 0)));
    mmpool_tree_finalize();
}

int run_failure_tests(void)
{
    const struct CMUnitTest tests[] = {
        CASE(the_arena_survives_failure_at_every_point),
        CASE(the_others_survive_failure_at_every_point),
        CASE(a_tree_without_memory_for_a_node_gives_an_invalid_handle),
    };
    return cmocka_run_group_tests_name("failure", tests, NULL, NULL);
}
