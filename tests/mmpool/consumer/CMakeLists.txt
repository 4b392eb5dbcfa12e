# An outside project. VIA says how it finds mmpool; MMPOOL_SOURCE is where, if not installed.
cmake_minimum_required(VERSION 3.18)
project(consumer C CXX)

if(VIA STREQUAL "find_package")
  find_package(mmpool 1.0 REQUIRED)
  add_executable(consumer_shared consumer.c)
  target_link_libraries(consumer_shared PRIVATE mmpool::shared)
else()
  add_subdirectory("${MMPOOL_SOURCE}" mmpool)
endif()

configure_file(consumer.c consumer.cpp COPYONLY)
add_executable(consumer_c consumer.c)
add_executable(consumer_cxx "${PROJECT_BINARY_DIR}/consumer.cpp")
foreach(program consumer_c consumer_cxx)
  target_compile_options(${program} PRIVATE -Wall -Wextra -Wpedantic -Werror)
  target_link_libraries(${program} PRIVATE mmpool::mmpool)
endforeach()
