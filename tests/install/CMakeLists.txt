# Each case is a function of the script `cases`.
function(add_case function sentence)
  add_test(NAME "install: ${sentence}"
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/cases ${function} ${PROJECT_BINARY_DIR})
  set_tests_properties("install: ${sentence}" PROPERTIES TIMEOUT 300 SKIP_RETURN_CODE 77
    ENVIRONMENT "CMAKE=${CMAKE_COMMAND};CPACK=${CMAKE_CPACK_COMMAND};GUI=$<BOOL:${LIFELINE_GUI}>")
endfunction()

add_case(moved "a moved installation does everything with the checkout and the build out of sight")
add_case(described "the man page and the completion know all that --help and list do")
add_case(packaged "the Debian package has the same files, and depends on what they need")
