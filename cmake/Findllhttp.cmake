# Finds the system's llhttp and defines the target llhttp::llhttp.
#
# Version 9 comes as a library, with a pkg-config file or a CMake package. Debian 12 has only the C
# sources of 8.1, in node-llhttp; those are compiled here in strict mode, the only mode that 9 has.

include(FindPackageHandleStandardArgs)

if(TARGET llhttp::llhttp)
  set(llhttp_FOUND TRUE)
  return()
endif()

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(PC_LLHTTP QUIET IMPORTED_TARGET GLOBAL libllhttp>=9)
endif()
if(PC_LLHTTP_FOUND)
  add_library(llhttp::llhttp ALIAS PkgConfig::PC_LLHTTP)
  set(llhttp_ORIGIN "pkg-config, version ${PC_LLHTTP_VERSION}")
endif()

# Its CMake package has no version file, so server/parser.c checks the version.
if(NOT TARGET llhttp::llhttp)
  find_package(llhttp CONFIG QUIET)
  foreach(flavour llhttp::llhttp_shared llhttp::llhttp_static)
    if(TARGET ${flavour} AND NOT TARGET llhttp::llhttp)
      add_library(llhttp::llhttp ALIAS ${flavour})
    endif()
  endforeach()
  if(TARGET llhttp::llhttp)
    set(llhttp_ORIGIN "${llhttp_DIR}")
  endif()
endif()

if(NOT TARGET llhttp::llhttp)
  find_path(LLHTTP_SOURCE_DIR llhttp.c PATHS /usr/share/llhttp)
  find_path(LLHTTP_INCLUDE_DIR llhttp.h PATHS /usr/share/include/llhttp NO_DEFAULT_PATH)
  mark_as_advanced(LLHTTP_SOURCE_DIR LLHTTP_INCLUDE_DIR)
  if(LLHTTP_SOURCE_DIR AND LLHTTP_INCLUDE_DIR)
    add_library(llhttp_sources STATIC "${LLHTTP_SOURCE_DIR}/llhttp.c" "${LLHTTP_SOURCE_DIR}/api.c"
                                      "${LLHTTP_SOURCE_DIR}/http.c")
    target_include_directories(llhttp_sources SYSTEM PUBLIC "${LLHTTP_INCLUDE_DIR}")
    target_compile_definitions(llhttp_sources PUBLIC LLHTTP_STRICT_MODE=1)
    target_compile_options(llhttp_sources PRIVATE -w)
    # Half of its time goes in two tiny loops, which are slower if they straddle a cache line.
    target_compile_options(llhttp_sources
                           PRIVATE "$<$<C_COMPILER_ID:GNU>:-falign-jumps=32;-falign-loops=32>")
    add_library(llhttp::llhttp ALIAS llhttp_sources)
    set(llhttp_ORIGIN "${LLHTTP_SOURCE_DIR}")
  endif()
endif()

find_package_handle_standard_args(
  llhttp
  REQUIRED_VARS llhttp_ORIGIN
  REASON_FAILURE_MESSAGE "Install libllhttp-dev or llhttp-devel, or on Debian 12 node-llhttp.")
