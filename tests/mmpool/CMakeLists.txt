if(NOT MILLENNIUM_TESTS)
  return()
endif()

# The same suites run against this build's library, a checked one, and one whose arena is malloc.
add_library(mmpool_suites OBJECT allocators.c main.c support.c test_arena.c test_buf.c test_classes.c
            test_failure.c test_heap.c test_leaks.c test_misuse.c test_models.c test_slab.c
            test_resize.c test_reuse.c test_services.c test_threads.c test_tree.c)
target_include_directories(mmpool_suites PRIVATE "${PROJECT_SOURCE_DIR}/mmpool/include")
target_link_libraries(mmpool_suites PRIVATE PkgConfig::CMOCKA)

add_unit_test(test_mmpool SOURCES $<TARGET_OBJECTS:mmpool_suites>
              LIBRARIES mmpool::mmpool Threads::Threads)
if(NOT MMPOOL_USE_MALLOC AND NOT MMPOOL_ARENA_USE_MALLOC AND NOT MILLENNIUM_SANITIZE MATCHES "thread")
  mmpool_add_library(mmpool_checked STATIC checked)
  add_unit_test(test_mmpool_checked SOURCES $<TARGET_OBJECTS:mmpool_suites>
                LIBRARIES mmpool_checked Threads::Threads)
  mmpool_add_library(mmpool_malloc_arena STATIC malloc_arena)
  add_unit_test(test_mmpool_malloc_arena SOURCES $<TARGET_OBJECTS:mmpool_suites>
                LIBRARIES mmpool_malloc_arena Threads::Threads)
endif()

add_executable(mmpool_stale_use stale_use.c)
target_link_libraries(mmpool_stale_use PRIVATE mmpool::mmpool)

# test_mmpool_install.py builds these outside the tree; this gives the linters their flags.
add_library(mmpool_consumer OBJECT EXCLUDE_FROM_ALL consumer/consumer.c consumer/forks.c
            consumer/held.c consumer/host.c consumer/overhead.c consumer/plugin.c consumer/scale.c)
target_link_libraries(mmpool_consumer PRIVATE mmpool::mmpool)
pkg_check_modules(EXAMPLES IMPORTED_TARGET lua5.4 sqlite3)
if(EXAMPLES_FOUND)
  target_sources(mmpool_consumer PRIVATE ../../mmpool/examples/lua_heap.c
                 ../../mmpool/examples/sqlite_classes.c)
  target_link_libraries(mmpool_consumer PRIVATE PkgConfig::EXAMPLES)
endif()
