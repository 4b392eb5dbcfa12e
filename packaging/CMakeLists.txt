# What `cmake --install` and `cpack` deliver of the server. mmpool/ installs the library itself.

include(GNUInstallDirs)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME server)
set(examples "${CMAKE_INSTALL_DOCDIR}/examples")

set(manual "${PROJECT_SOURCE_DIR}/cli/millennium.1")
set(packed_manual "${CMAKE_CURRENT_BINARY_DIR}/millennium.1.gz")
add_custom_command(OUTPUT "${packed_manual}" DEPENDS "${manual}" VERBATIM
                   COMMAND gzip -9nc "${manual}" > "${packed_manual}")
add_custom_target(manual ALL DEPENDS "${packed_manual}")

install(TARGETS millennium)
install(FILES "${packed_manual}" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES systemd/millennium.service systemd/millennium.socket DESTINATION lib/systemd/system)
install(FILES systemd/sysusers.conf DESTINATION lib/sysusers.d RENAME millennium.conf)
install(FILES systemd/millennium.env logrotate.conf caddy/Caddyfile DESTINATION "${examples}")
install(DIRECTORY nginx DESTINATION "${examples}")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" TYPE DOC)
install(FILES "${PROJECT_SOURCE_DIR}/README.md" TYPE DOC OPTIONAL)

# Where llhttp is compiled into the program, its licence goes along.
if(TARGET llhttp_sources)
  install(FILES /usr/share/doc/node-llhttp/copyright TYPE DOC RENAME copyright.llhttp OPTIONAL)
endif()

# Only the package owns files in /etc, since dpkg keeps an operator's edits and an install would
# overwrite them. The first may come to hold passwords.
install(FILES systemd/millennium.env DESTINATION /etc/default RENAME millennium
        PERMISSIONS OWNER_READ OWNER_WRITE COMPONENT settings EXCLUDE_FROM_ALL)
install(FILES logrotate.conf DESTINATION /etc/logrotate.d RENAME millennium
        COMPONENT settings EXCLUDE_FROM_ALL)

set(CPACK_GENERATOR DEB)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};millennium;server;/"
                                 "${PROJECT_BINARY_DIR};millennium;settings;/")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
    GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PACKAGE_CONTACT "The Millennium project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "small, fast HTTP course-selection server")
set(CPACK_PACKAGE_DESCRIPTION
    "Millennium runs a school's course registration: the catalog, enrolment
rules, waitlists and a lottery, with pages for students and registrars.
A term is stored in SQLite or in PostgreSQL.")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION education)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ca-certificates, passwd, tzdata")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "caddy | nginx, logrotate, postgresql")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
file(GLOB CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA CONFIGURE_DEPENDS debian/*)
include(CPack)
