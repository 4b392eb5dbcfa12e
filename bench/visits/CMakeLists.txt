find_package(llhttp REQUIRED)
pkg_check_modules(VISITS REQUIRED IMPORTED_TARGET libuv jansson libnghttp2 openssl)

add_executable(bench-visits http1.c http2.c link.c main.c script.c visitor.c)
target_include_directories(bench-visits PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(bench-visits PRIVATE PkgConfig::VISITS llhttp::llhttp)
