add_subdirectory(alloc)
add_subdirectory(visits)

# The tests' counter of malloc calls, which a benchmark build has without the tests.
add_library(bench-counter MODULE "${PROJECT_SOURCE_DIR}/tests/server/malloc_shim.c")
set_target_properties(bench-counter PROPERTIES
  PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
target_link_libraries(bench-counter PRIVATE ${CMAKE_DL_LIBS})
