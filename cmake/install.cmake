# What `cmake --install` and `cpack` deliver.
include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR})
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/rasterlab)

get_property(libraries GLOBAL PROPERTY RASTERLAB_LIBRARIES)
install(TARGETS rasterlab ${libraries} EXPORT rasterlab FILE_SET HEADERS)
install(EXPORT rasterlab NAMESPACE rasterlab:: FILE rasterlab-targets.cmake DESTINATION ${package_folder})
configure_package_config_file(cmake/rasterlab-config.cmake.in rasterlab-config.cmake
                              INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(rasterlab-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/rasterlab-config.cmake
              ${PROJECT_BINARY_DIR}/rasterlab-config-version.cmake cmake/dependencies.cmake
        DESTINATION ${package_folder})

install(DIRECTORY docs/examples docs/firmware-tutorial host/share/vscode DESTINATION ${data}/rasterlab)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY host/share/vim/ DESTINATION ${data}/vim/vimfiles)
install(FILES host/share/rasterlab.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES host/share/completion.bash DESTINATION ${data}/bash-completion/completions RENAME rasterlab)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The rasterlab developers")
set(CPACK_PACKAGE_DESCRIPTION [[
Models a frame buffer, its memory, scan-out, lookup tables, a DAC and a CRT,
beside a display processor, and shows where every memory cycle goes.]])
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only those who link with the libraries need what we build with.
file(STRINGS cmake/debian-packages.txt build_packages REGEX "^build:")
string(REGEX REPLACE ";?build: | " ", " build_packages "${build_packages}")
string(SUBSTRING "${build_packages}" 2 -1 CPACK_DEBIAN_PACKAGE_SUGGESTS)
include(CPack)
