# Hardening that adds next to nothing to a request: layout protections, and checks that the
# compiler places only around stack arrays and copies of a size it cannot prove. Executables are
# position-independent by the default of every current distribution's compiler.

include(CheckCCompilerFlag)
include(CheckLinkerFlag)
include(CheckSymbolExists)

add_compile_options(-Wformat -Wformat-security)

# A sanitizer makes the same checks, and reports them better.
if(MILLENNIUM_SANITIZE)
  return()
endif()

foreach(flag -fstack-protector-strong -fstack-clash-protection)
  string(MAKE_C_IDENTIFIER "HAVE${flag}" supported)
  check_c_compiler_flag(${flag} ${supported})
  if(${supported})
    add_compile_options(${flag})
  endif()
endforeach()

check_linker_flag(C "LINKER:-z,relro,-z,now,-z,noexecstack" HAVE_RELRO)
if(HAVE_RELRO)
  add_link_options("LINKER:-z,relro,-z,now,-z,noexecstack")
endif()

# A distribution that chooses a level of its own keeps it.
set(CMAKE_REQUIRED_FLAGS -O2)
check_symbol_exists(_FORTIFY_SOURCE stdio.h HAVE_FORTIFY_SOURCE)
unset(CMAKE_REQUIRED_FLAGS)
if(NOT HAVE_FORTIFY_SOURCE)
  add_compile_definitions("$<$<NOT:$<CONFIG:Debug>>:_FORTIFY_SOURCE=2>")
endif()
