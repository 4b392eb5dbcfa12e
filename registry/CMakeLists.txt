pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET GLOBAL jansson)
pkg_check_modules(SODIUM REQUIRED IMPORTED_TARGET GLOBAL libsodium)

file(GLOB sources CONFIGURE_DEPENDS model/*.c rules/*.c)
add_library(registry STATIC ${sources})
target_include_directories(registry PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(registry PUBLIC mmpool::mmpool PkgConfig::JANSSON PkgConfig::SODIUM
                                      Threads::Threads)

foreach(part journal tables)
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt")
    add_subdirectory(${part})
  endif()
endforeach()
