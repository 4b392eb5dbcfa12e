cmake_minimum_required(VERSION 3.18)
project(mmpool VERSION 1.0.0 LANGUAGES C DESCRIPTION "Five memory-pool allocators")

option(MMPOOL_USE_MALLOC "Replace the allocators with one malloc and one free per object" OFF)
option(MMPOOL_CHECKED "Report double frees, foreign pointers and overruns" OFF)
option(MMPOOL_INSTALL "Build and install the shared library and mmpool-trace too" ON)

if(MMPOOL_USE_MALLOC AND MMPOOL_CHECKED)
  message(FATAL_ERROR "MMPOOL_CHECKED checks the pools, which MMPOOL_USE_MALLOC leaves out")
endif()
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(Threads REQUIRED)
include(GNUInstallDirs)

# mmpool_add_library(NAME STATIC|SHARED pools|checked|malloc): one build of the library.
function(mmpool_add_library name type variant)
  set(root "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
  set(sources buf.c chain.c front.c guard.c inline.c report.c system.c text.c thread.c tree.c
              tree_objects.c)
  if(variant STREQUAL "malloc")
    list(APPEND sources baseline/arena.c baseline/classes.c baseline/heap.c baseline/slab.c)
  else()
    list(APPEND sources arena.c classes.c heap.c large.c slab.c)
  endif()
  list(TRANSFORM sources PREPEND "${root}/src/")

  add_library(${name} ${type} ${sources})
  target_include_directories(${name} PUBLIC "$<BUILD_INTERFACE:${root}/include>"
                                            "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  target_compile_features(${name} PUBLIC c_std_11)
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

if(MMPOOL_INSTALL)
  mmpool_add_library(mmpool_shared SHARED ${variant})
  add_library(mmpool::shared ALIAS mmpool_shared)
  set_target_properties(mmpool_shared PROPERTIES OUTPUT_NAME mmpool EXPORT_NAME shared
                        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  # Threads run the library's code as they exit, so dlclose must not unmap it.
  target_link_options(mmpool_shared PRIVATE LINKER:-z,nodelete)

  # The trace is of blocks, so it uses the real arena whichever back end the library has.
  add_executable(mmpool-trace tools/trace.c)
  if(MMPOOL_USE_MALLOC)
    mmpool_add_library(mmpool_pools STATIC pools)
    target_link_libraries(mmpool-trace PRIVATE mmpool_pools)
  else()
    target_link_libraries(mmpool-trace PRIVATE mmpool)
  endif()

  include(cmake/Install.cmake)
endif()
