pkg_check_modules(APR REQUIRED IMPORTED_TARGET apr-1)
pkg_check_modules(TALLOC REQUIRED IMPORTED_TARGET talloc)
pkg_check_modules(HOSTED REQUIRED IMPORTED_TARGET lua5.4 sqlite3)
find_library(JEMALLOC_LIBRARY jemalloc REQUIRED)
find_library(MIMALLOC_LIBRARY mimalloc REQUIRED)
find_library(TCMALLOC_LIBRARY tcmalloc_minimal REQUIRED)

add_executable(mmpool-bench classes.c connection.c heap.c main.c measure.c peers.c programs.c
               reuse.c scaling.c slab.c tree.c)

# Each peer defines malloc. Naming the C library first keeps its malloc the process's own, and
# peers.c finds the others' by library.
target_link_options(mmpool-bench PRIVATE LINKER:--no-as-needed)
target_link_libraries(mmpool-bench PRIVATE mmpool::mmpool c ${JEMALLOC_LIBRARY} ${MIMALLOC_LIBRARY}
                      ${TCMALLOC_LIBRARY} PkgConfig::APR PkgConfig::TALLOC Threads::Threads
                      PkgConfig::HOSTED ${CMAKE_DL_LIBS})
