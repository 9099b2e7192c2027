# Installation and packages. The library's names and the GL headers go into folders of their own, so that they never
# shadow the system's.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(config_dir "${CMAKE_INSTALL_LIBDIR}/cmake/ferrogl")
configure_package_config_file(cmake/ferroglConfig.cmake.in ferroglConfig.cmake
    INSTALL_DESTINATION "${config_dir}"
    PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_BINDIR)
write_basic_package_version_file(ferroglConfigVersion.cmake COMPATIBILITY SameMajorVersion)
file(RELATIVE_PATH include_from_pkgconfig "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/ferrogl.pc.in ferrogl.pc @ONLY)

install(PROGRAMS "${launcher}" TYPE BIN)
install(DIRECTORY "${library_dir}" TYPE LIB)
install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/ferrogl")
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES "${PROJECT_BINARY_DIR}/ferrogl.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES cmake/targets.cmake "${PROJECT_BINARY_DIR}/ferroglConfig.cmake"
    "${PROJECT_BINARY_DIR}/ferroglConfigVersion.cmake" DESTINATION "${config_dir}")

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_PACKAGE_FILE_NAME "ferrogl-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_PACKAGE_CONTACT "The ferrogl project" CACHE STRING "The maintainer that the .deb names")
set(CPACK_PACKAGE_DESCRIPTION "Runs OpenGL programs and test suites with no GPU, identically on every machine.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION libs)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libx11-6, libx11-xcb1, xvfb")
set(CPACK_POST_BUILD_SCRIPTS "${PROJECT_SOURCE_DIR}/cmake/deb-size.cmake")
include(CPack)
