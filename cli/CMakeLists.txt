file(GLOB sources CONFIGURE_DEPENDS *.c commands/*.c demo/*.c)
add_executable(millennium ${sources})
target_compile_definitions(millennium PRIVATE MILLENNIUM_VERSION="${PROJECT_VERSION}")
target_link_libraries(millennium PRIVATE handlers registry server mmpool::mmpool)
