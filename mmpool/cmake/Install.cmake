# Install rules, all in the component "mmpool". The installed tree may be moved afterwards.

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/mmpool")

install(TARGETS mmpool mmpool_shared EXPORT mmpool
        ARCHIVE COMPONENT mmpool
        LIBRARY COMPONENT mmpool)
install(TARGETS mmpool-trace RUNTIME COMPONENT mmpool)
install(DIRECTORY include/mmpool TYPE INCLUDE COMPONENT mmpool)

install(EXPORT mmpool NAMESPACE mmpool:: FILE mmpoolTargets.cmake DESTINATION "${package_dir}"
        COMPONENT mmpool)
write_basic_package_version_file(mmpoolConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/mmpoolConfig.cmake "${PROJECT_BINARY_DIR}/mmpoolConfigVersion.cmake"
        DESTINATION "${package_dir}" COMPONENT mmpool)

file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
set(pc_definitions "")
if(MMPOOL_USE_MALLOC)
  set(pc_definitions " -DMMPOOL_USE_MALLOC")
elseif(MMPOOL_ARENA_USE_MALLOC)
  set(pc_definitions " -DMMPOOL_ARENA_USE_MALLOC")
endif()
configure_file(cmake/mmpool.pc.in mmpool.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/mmpool.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig"
        COMPONENT mmpool)
