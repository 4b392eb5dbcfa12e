pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET GLOBAL jansson)
pkg_check_modules(SODIUM REQUIRED IMPORTED_TARGET GLOBAL libsodium)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET GLOBAL sqlite3>=3.37.0)
pkg_check_modules(LIBPQ REQUIRED IMPORTED_TARGET GLOBAL libpq)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
pkg_check_modules(LIBXML REQUIRED IMPORTED_TARGET GLOBAL libxml-2.0)
pkg_check_modules(UCHARDET REQUIRED IMPORTED_TARGET GLOBAL uchardet)
find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)
find_package(Iconv REQUIRED)
find_path(CSV_INCLUDE_DIR csv.h REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(registry STATIC ${sources})
target_include_directories(registry PUBLIC "${PROJECT_SOURCE_DIR}"
                           PRIVATE ${CSV_INCLUDE_DIR} ${EXPAT_INCLUDE_DIRS} ${Iconv_INCLUDE_DIRS})
target_link_libraries(registry
  PUBLIC mmpool::mmpool PkgConfig::JANSSON PkgConfig::SODIUM PkgConfig::SQLITE PkgConfig::LIBPQ
         Threads::Threads
  PRIVATE PkgConfig::LIBXML PkgConfig::UCHARDET
          ${CSV_LIBRARY} ${EXPAT_LIBRARIES} ${Iconv_LIBRARIES} PkgConfig::ZIP ZLIB::ZLIB)
