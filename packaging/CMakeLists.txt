# The install component "command", and the Debian package of it and the library.
install(TARGETS lifeline COMPONENT command)

# Under lib, because it has programs and archives among its data. The scenes are never stripped:
# the probe reads their debug information.
set(executable OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
install(DIRECTORY ${LIFELINE_SHARE} DESTINATION lib COMPONENT command
        DIRECTORY_PERMISSIONS ${executable}
        REGEX "(\\.scene|/lifeline/measure|/gcc/as)$" PERMISSIONS ${executable})

set(data ${CMAKE_INSTALL_DATAROOTDIR})
install(FILES ${PROJECT_BINARY_DIR}/lifeline.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1
        COMPONENT command)
install(FILES completion.bash DESTINATION ${data}/bash-completion/completions RENAME lifeline
        COMPONENT command)
install(FILES ../LICENSE DESTINATION ${data}/doc/lifeline RENAME copyright COMPONENT command)
install(DIRECTORY ../docs/ DESTINATION ${data}/doc/lifeline COMPONENT command)
if(LIFELINE_GUI)
  install(FILES lifeline.desktop DESTINATION ${data}/applications COMPONENT command)
  install(FILES lifeline.svg DESTINATION ${data}/icons/hicolor/scalable/apps COMPONENT command)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PACKAGE_NAME lifeline)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_CONTACT "The Lifeline contributors <lifeline@example.invalid>"
    CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
"Lifeline runs a C++ or Free Pascal program, records every step of every
object's life, and replays the record in a window, in a terminal or on a web
page. It comes with a course, exercises and a library of traceable classes.")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS ${executable})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION education)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# A learner's program is linked with archives that this compiler built, and in both languages -ldw.
string(REGEX MATCH "^[0-9]+" gcc ${CMAKE_CXX_COMPILER_VERSION})
set(CPACK_DEBIAN_PACKAGE_DEPENDS "g++ (>= 4:${gcc}), libdw-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS fp-compiler)
include(CPack)
