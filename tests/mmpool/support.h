/* What the allocator suites share. */
#ifndef TESTS_MMPOOL_SUPPORT_H
#define TESTS_MMPOOL_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include <mmpool/buf.h>
#include <mmpool/check.h>
#include <mmpool/classes.h>
#include <mmpool/front.h>
#include <mmpool/slab.h>
#include <mmpool/tree.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define TEST(name) static void name(void **state __attribute__((unused)))
#define assert_aligned(pointer, align) assert_int_equal((uintptr_t)(pointer) % (align), 0)

/* Every test must end with no more memory held than before, and no report that it did not take. */
#define CASE(name) cmocka_unit_test_setup_teardown(name, begin_test, end_test)
int begin_test(void **state);
int end_test(void **state);

/* Skips the test unless the pools are real, or real and without the checked build's guards. */
bool pooled(void);
void require_pools(void);
void require_plain_pools(void);

/* Returns `pointer`, and fails the test if it is NULL. */
__attribute__((returns_nonnull)) void *must(void *pointer);

/* A seeded generator: returns a number below `limit`. */
size_t random_below(uint64_t *seed, size_t limit);

/* Lets `count` system allocations through and refuses the rest; -1 lets all through. */
void allow_system_allocations(long count);
size_t system_requests(void);
size_t system_refusals(void);

/* Removes and returns the oldest report, which must be of `fault` from `allocator`. */
mmpool_report_t take_report(mmpool_fault_t fault, const char *allocator);

/* One interface over the allocators that free one by one. */
typedef struct {
    const char *name;
    size_t max_size;
    void *(*create)(void);
    void *(*alloc)(void *pool, size_t size);
    void (*free)(void *pool, void *memory);
    void (*destroy)(void *pool); /* NULL if objects must be freed singly */
    bool (*verify)(void *pool);  /* may be NULL */
    void *(*resize)(void *pool, void *memory, size_t size);
    size_t (*usable_size)(void *pool, void *memory);
} allocator_t;

#define ALLOCATOR_COUNT 9
extern const allocator_t allocators[ALLOCATOR_COUNT];

int run_arena_tests(void);
int run_buf_tests(void);
int run_classes_tests(void);
int run_failure_tests(void);
int run_heap_tests(void);
int run_leaks_tests(void);
int run_misuse_tests(void);
int run_models_tests(void);
int run_resize_tests(void);
int run_reuse_tests(void);
int run_services_tests(void);
int run_slab_tests(void);
int run_threads_tests(void);
int run_tree_tests(void);

#endif
