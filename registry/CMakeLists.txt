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

# A recap is read only by a build of the same model: see model/recap_text.h.
file(GLOB_RECURSE model CONFIGURE_DEPENDS model/*.c model/*.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${model})
set(model_hash "")
foreach(source IN LISTS model)
  file(SHA256 "${source}" source_hash)
  string(SHA256 model_hash "${model_hash}${source_hash}")
endforeach()
set_source_files_properties(model/recap_text.c PROPERTIES
                            COMPILE_DEFINITIONS "MODEL_SOURCE_HASH=\"${model_hash}\"")
