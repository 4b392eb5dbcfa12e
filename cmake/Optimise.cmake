# Optimisation of the server program in Release builds.

include(CheckIPOSupported)

# On x86, GCC clears and copies structs with "rep" instructions, which are slow to start. The C
# library's routines suit the processor at hand.
if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  add_compile_options($<$<CONFIG:Release>:-mstringop-strategy=libcall>)
endif()

# Symbols are bound at start-up anyway, so a call into a library needs no stub.
add_compile_options($<$<CONFIG:Release>:-fno-plt>)

# A compiler cache cannot keep link-time work, so whoever uses one wants it off.
set(lto_default ON)
if(CMAKE_C_COMPILER_LAUNCHER MATCHES "ccache")
  set(lto_default OFF)
endif()
option(MILLENNIUM_LTO "Optimise at link time in Release builds" ${lto_default})

# optimise_at_link_time(ON|OFF): applies to the targets and folders that are added after the call.
function(optimise_at_link_time wanted)
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE OFF PARENT_SCOPE)
  if(NOT MILLENNIUM_LTO OR MILLENNIUM_SANITIZE)
    return()
  endif()

  # Test programs link the same libraries. Optimising each of them whole would take minutes and
  # defeat the linker's --wrap, so the objects carry machine code as well, which only GCC can do.
  if(MILLENNIUM_TESTS OR MILLENNIUM_BENCH)
    if(NOT CMAKE_C_COMPILER_ID STREQUAL "GNU")
      return()
    endif()
    if(wanted)
      list(TRANSFORM CMAKE_C_COMPILE_OPTIONS_IPO REPLACE "-fno-fat-lto" "-ffat-lto")
      set(CMAKE_C_COMPILE_OPTIONS_IPO "${CMAKE_C_COMPILE_OPTIONS_IPO}" PARENT_SCOPE)
    else()
      add_link_options(-fno-lto)
    endif()
  endif()

  if(wanted)
    check_ipo_supported(RESULT supported LANGUAGES C)
    set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE ${supported} PARENT_SCOPE)
  endif()
endfunction()
