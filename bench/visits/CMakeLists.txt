find_package(llhttp REQUIRED)

add_executable(bench-visits client.c main.c)
target_include_directories(bench-visits PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(bench-visits PRIVATE PkgConfig::LIBUV llhttp::llhttp)
