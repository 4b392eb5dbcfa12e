pkg_check_modules(CURL REQUIRED IMPORTED_TARGET GLOBAL libcurl)
pkg_check_modules(CJOSE REQUIRED IMPORTED_TARGET cjose)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET libzstd)
find_package(EXPAT REQUIRED)

add_subdirectory(web)

find_path(DEFLATE_INCLUDE_DIR libdeflate.h REQUIRED)
find_library(DEFLATE_LIBRARY deflate REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.c core/*.c auth/*.c student/*.c admin/*.c
     remote/*.c signon/*.c mail/*.c)
add_library(handlers STATIC ${sources})
target_include_directories(handlers PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(handlers PUBLIC server registry mmpool::mmpool PRIVATE web_assets)
target_include_directories(handlers PRIVATE ${DEFLATE_INCLUDE_DIR})
target_link_libraries(handlers PRIVATE ${DEFLATE_LIBRARY} PkgConfig::ZSTD)
target_link_libraries(handlers PUBLIC PkgConfig::CURL PRIVATE PkgConfig::CJOSE EXPAT::EXPAT)
embed_files(handlers openapi_files BASE "${CMAKE_CURRENT_SOURCE_DIR}" PREFIX / FILES openapi.json)
