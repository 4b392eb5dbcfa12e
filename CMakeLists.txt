cmake_minimum_required(VERSION 3.18)
project(millennium VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "A small, fast HTTP course-selection server")

option(MILLENNIUM_TESTS "Build the unit tests (needs cmocka)" OFF)
option(MILLENNIUM_BENCH "Build the benchmarks (needs the peer allocators)" OFF)
option(MILLENNIUM_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
option(MILLENNIUM_WERROR "Treat warnings as errors" OFF)
set(MILLENNIUM_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(Compiler)
include(Harden)
include(Optimise)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

# mmpool's archive is installed, so it must hold plain machine code that any compiler can link.
add_subdirectory(mmpool)
optimise_at_link_time(ON)
add_subdirectory(server)
add_subdirectory(registry)
add_subdirectory(handlers)
add_subdirectory(cli)
optimise_at_link_time(OFF)
add_subdirectory(packaging)

if(MILLENNIUM_TESTS OR MILLENNIUM_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
if(MILLENNIUM_BENCH)
  add_subdirectory(bench)
endif()
