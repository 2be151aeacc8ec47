# The install component "library": the headers, the archive and what find_package reads.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set_target_properties(lifeline_library PROPERTIES EXPORT_NAME lifeline)
set_target_properties(lifeline_vocabulary PROPERTIES EXPORT_NAME vocabulary)
install(TARGETS lifeline_library lifeline_vocabulary EXPORT lifeline
        ARCHIVE COMPONENT library
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lifeline COMPONENT library
        FILES_MATCHING PATTERN *.hpp)

# With the names in lower case, find_package(lifeline) and find_package(Lifeline) both find them.
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/lifeline)
set(version_file ${CMAKE_CURRENT_BINARY_DIR}/lifeline-config-version.cmake)
write_basic_package_version_file(${version_file} COMPATIBILITY SameMajorVersion)
install(EXPORT lifeline NAMESPACE lifeline:: FILE lifeline-targets.cmake
        DESTINATION ${package} COMPONENT library)
install(FILES lifeline-config.cmake ${version_file} DESTINATION ${package} COMPONENT library)
