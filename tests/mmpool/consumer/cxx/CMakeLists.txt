# An outside project that does not enable C, and installs nothing of its own.
cmake_minimum_required(VERSION 3.18)
project(consumer CXX)

include(FetchContent)
FetchContent_Declare(mmpool URL "${MMPOOL_SOURCE}")
FetchContent_MakeAvailable(mmpool)

add_executable(containers containers.cpp)
target_compile_features(containers PRIVATE cxx_std_17)
target_compile_options(containers PRIVATE -Wall -Wextra -Wpedantic -Werror)
target_link_libraries(containers PRIVATE mmpool::mmpool)
