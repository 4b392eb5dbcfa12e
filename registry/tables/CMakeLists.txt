find_package(EXPAT REQUIRED)
find_package(Iconv REQUIRED)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
find_path(CSV_INCLUDE_DIR csv.h REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.c)
target_sources(registry PRIVATE ${sources})
target_include_directories(registry PRIVATE ${CSV_INCLUDE_DIR} ${EXPAT_INCLUDE_DIRS}
                                            ${Iconv_INCLUDE_DIRS})
target_link_libraries(registry PRIVATE ${CSV_LIBRARY} ${EXPAT_LIBRARIES} ${Iconv_LIBRARIES}
                                       PkgConfig::ZIP)
