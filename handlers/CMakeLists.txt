add_subdirectory(web)

file(GLOB sources CONFIGURE_DEPENDS *.c core/*.c auth/*.c student/*.c admin/*.c)
add_library(handlers STATIC ${sources})
target_include_directories(handlers PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(handlers PUBLIC server registry mmpool::mmpool PRIVATE web_assets)
embed_files(handlers openapi_files BASE "${CMAKE_CURRENT_SOURCE_DIR}" PREFIX / FILES openapi.json)
