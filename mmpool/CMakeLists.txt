cmake_minimum_required(VERSION 3.18)
project(mmpool VERSION 1.0.0 LANGUAGES C DESCRIPTION "Five memory-pool allocators")

option(MMPOOL_USE_MALLOC "Replace the allocators with one malloc and one free per object" OFF)
option(MMPOOL_CHECKED "Report double frees, foreign pointers and overruns" OFF)
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(MMPOOL_INSTALL "Build and install the shared library and mmpool-trace too" ${top_level})

if(MMPOOL_USE_MALLOC AND MMPOOL_CHECKED)
  message(FATAL_ERROR "MMPOOL_CHECKED checks the pools, which MMPOOL_USE_MALLOC leaves out")
endif()
if(top_level AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(Threads REQUIRED)
include(GNUInstallDirs)

# mmpool_add_library(NAME STATIC|SHARED pools|checked|malloc): one build of the library.
function(mmpool_add_library name type variant)
  set(root "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
  include("${root}/cmake/Sources.cmake")
  if(variant STREQUAL "malloc")
    set(sources ${sources_common} ${sources_malloc})
  else()
    set(sources ${sources_common} ${sources_pools})
  endif()
  list(TRANSFORM sources PREPEND "${root}/src/")

  add_library(${name} ${type} ${sources})
  target_include_directories(${name} PUBLIC "$<BUILD_INTERFACE:${root}/include>"
                                            "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  # CMake fails on a C feature that reaches a project which has not enabled C.
  get_directory_property(has_c DIRECTORY "${CMAKE_SOURCE_DIR}" DEFINITION CMAKE_C_COMPILER_LOADED)
  if(has_c)
    target_compile_features(${name} PUBLIC c_std_11)
  else()
    target_compile_features(${name} PRIVATE c_std_11)
  endif()
  target_compile_definitions(${name} PRIVATE _GNU_SOURCE)
  target_compile_options(${name} PRIVATE -fno-plt -fno-semantic-interposition)
  target_link_libraries(${name} PRIVATE Threads::Threads)
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  if(variant STREQUAL "malloc")
    target_compile_definitions(${name} PUBLIC MMPOOL_USE_MALLOC)
  elseif(variant STREQUAL "checked")
    target_compile_definitions(${name} PRIVATE MMPOOL_CHECKED)
  endif()
endfunction()

if(MMPOOL_USE_MALLOC)
  set(variant malloc)
elseif(MMPOOL_CHECKED)
  set(variant checked)
else()
  set(variant pools)
endif()

mmpool_add_library(mmpool STATIC ${variant})
add_library(mmpool::mmpool ALIAS mmpool)

mmpool_add_library(mmpool_shared SHARED ${variant})
add_library(mmpool::shared ALIAS mmpool_shared)
set_target_properties(mmpool_shared PROPERTIES OUTPUT_NAME mmpool EXPORT_NAME shared
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
# It is never unloaded, which lets it use the faster kind of thread storage.
target_compile_definitions(mmpool_shared PRIVATE MMPOOL_SHARED)
target_link_options(mmpool_shared PRIVATE LINKER:-z,nodelete)

# The trace is of blocks, so it uses the real allocators whichever back end the library has.
add_executable(mmpool-trace tools/trace.c tools/trace_heap.c)
if(MMPOOL_USE_MALLOC)
  mmpool_add_library(mmpool_pools STATIC pools)
  set_target_properties(mmpool_pools PROPERTIES EXCLUDE_FROM_ALL ON)
  target_link_libraries(mmpool-trace PRIVATE mmpool_pools)
else()
  target_link_libraries(mmpool-trace PRIVATE mmpool)
endif()

if(MMPOOL_INSTALL)
  include(cmake/Install.cmake)
else()
  set_target_properties(mmpool_shared mmpool-trace PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
