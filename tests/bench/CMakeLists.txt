if(MILLENNIUM_TESTS AND NOT MILLENNIUM_BENCH)
  add_subdirectory("${PROJECT_SOURCE_DIR}/bench/visits" visits)
endif()
