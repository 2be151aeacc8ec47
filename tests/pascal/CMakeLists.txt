find_program(LIFELINE_FPC fpc)
if(LIFELINE_FPC)
  lifeline_add_suite(pascal
    SOURCES account.cpp program.cpp details_test.cpp recording_test.cpp steps_test.cpp
    LINK lifeline_layout third_party::fmt)
  target_compile_definitions(pascal_test PRIVATE LIFELINE_FPC="${LIFELINE_FPC}")
else()
  # Skipped on a learner's machine, and a failure where everything is meant to be checked.
  add_test(NAME "pascal: Free Pascal is installed" COMMAND sh -c
    [[echo "fpc was not found: install it and run cmake again"; test -n "$CI" && exit 1; exit 77]])
  set_tests_properties("pascal: Free Pascal is installed" PROPERTIES SKIP_RETURN_CODE 77)
endif()

lifeline_add_suite(pascal_highlight SOURCES highlight_test.cpp LINK lifeline_layout)
