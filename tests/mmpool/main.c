#include "support.h"

int main(void)
{
    /* The size classes are process-wide, and their suite needs them untouched. */
    int (*const suites[])(void) = {
        run_classes_tests, run_arena_tests,    run_buf_tests,     run_slab_tests,  run_heap_tests,
        run_tree_tests,    run_models_tests,   run_failure_tests, run_leaks_tests, run_misuse_tests,
        run_threads_tests, run_services_tests, run_resize_tests,  run_reuse_tests,
    };
    int failures = 0;
    for (size_t i = 0; i < COUNT(suites); i++) {
        failures += suites[i]();
    }
    return failures > 0;
}
