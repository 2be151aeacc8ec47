# The tests compile the programs, with the command and with AddressSanitizer. The build does not.
lifeline_add_suite(cases SOURCES cases.cpp findings_test.cpp steps_test.cpp ../plain/steps.cpp
  LINK lifeline_layout third_party::fmt third_party::simdjson)
list(JOIN second_opinion_flags "\",\"" flags)
target_compile_definitions(cases_test PRIVATE LIFELINE_COMMAND="$<TARGET_FILE:lifeline>"
  COMPILER="${CMAKE_CXX_COMPILER}" "SANITIZER_FLAGS=\"${flags}\"")
add_dependencies(cases_test lifeline)
