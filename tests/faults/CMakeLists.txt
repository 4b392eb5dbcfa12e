if(MILLENNIUM_TESTS)
  add_library(bad_disk MODULE bad_disk.c)
  target_link_libraries(bad_disk PRIVATE ${CMAKE_DL_LIBS})
  set_target_properties(bad_disk PROPERTIES PREFIX ""
                        LIBRARY_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
endif()
