pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET GLOBAL sqlite3)
pkg_check_modules(LIBPQ REQUIRED IMPORTED_TARGET GLOBAL libpq)

file(GLOB sources CONFIGURE_DEPENDS *.c)
target_sources(registry PRIVATE ${sources})
target_link_libraries(registry PUBLIC PkgConfig::SQLITE PkgConfig::LIBPQ)
