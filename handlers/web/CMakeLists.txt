include("${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake")

find_program(ESBUILD esbuild REQUIRED)
find_program(BROTLI brotli REQUIRED)
find_program(GZIP gzip REQUIRED)

add_library(web_assets STATIC assets.c)
target_include_directories(web_assets PUBLIC "${PROJECT_SOURCE_DIR}")

file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     *.css *.html *.js *.svg)
embed_files(web_assets web_files BASE "${CMAKE_CURRENT_SOURCE_DIR}" PREFIX /assets/ FILES ${files}
            PREPARE "${CMAKE_CURRENT_SOURCE_DIR}/bundle.cmake"
            DEFINE "-DESBUILD=${ESBUILD}" "-DBROTLI=${BROTLI}" "-DGZIP=${GZIP}")
