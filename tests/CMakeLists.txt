set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")

if(MILLENNIUM_TESTS)
  pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
endif()

# add_unit_test(NAME SOURCES file... LIBRARIES target...): a cmocka program that ctest runs.
function(add_unit_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  if(MILLENNIUM_TESTS)
    add_executable(${name} ${ARG_SOURCES})
    target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}")
    target_link_libraries(${name} PRIVATE ${ARG_LIBRARIES} PkgConfig::CMOCKA)
    add_test(NAME ${name} COMMAND ${name})
  endif()
endfunction()

if(MILLENNIUM_TESTS)
  add_test(NAME no_circles WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
           COMMAND "${PROJECT_SOURCE_DIR}/scripts/check-circles" "${PROJECT_BINARY_DIR}")
endif()

# scripts/fuzz reads the fuzzers' names from here.
set(FUZZER_LIST "${CMAKE_CURRENT_BINARY_DIR}/fuzzers.txt")
file(WRITE "${FUZZER_LIST}" "")

# add_fuzzer(NAME SOURCES file... LIBRARIES target...): a libFuzzer program, fuzz_NAME.
function(add_fuzzer name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  if(MILLENNIUM_FUZZ)
    add_executable(fuzz_${name} ${ARG_SOURCES})
    target_include_directories(fuzz_${name} PRIVATE "${PROJECT_SOURCE_DIR}")
    target_link_libraries(fuzz_${name} PRIVATE ${ARG_LIBRARIES})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    file(APPEND "${FUZZER_LIST}" "${name}\n")
  endif()
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt registry/*/CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder "${suite}" DIRECTORY)
  add_subdirectory("${folder}")
endforeach()
