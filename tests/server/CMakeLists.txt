add_library(sample_routes STATIC sample_routes.c)
target_link_libraries(sample_routes PUBLIC server)

if(MILLENNIUM_TESTS)
  add_executable(sample-server sample_server.c)
  target_link_libraries(sample-server PRIVATE sample_routes)

  # A sanitizer has its own malloc, which nothing may be loaded in front of.
  if(NOT MILLENNIUM_SANITIZE)
    add_library(malloc_shim MODULE malloc_shim.c)
    set_target_properties(malloc_shim PROPERTIES
      PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
    target_link_libraries(malloc_shim PRIVATE ${CMAKE_DL_LIBS})
  endif()
endif()

add_fuzzer(connection SOURCES fuzz_connection.c LIBRARIES sample_routes)
