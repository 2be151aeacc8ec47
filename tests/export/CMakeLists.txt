# These suites drive Chromium, so they are written for Node's test runner.
foreach(suite IN ITEMS formats handout)
  add_test(NAME "export: ${suite}"
           COMMAND node --test-reporter=spec ${CMAKE_CURRENT_SOURCE_DIR}/${suite}_test.mjs)
  set_tests_properties("export: ${suite}" PROPERTIES TIMEOUT 600 ENVIRONMENT
    "LIFELINE=$<TARGET_FILE:lifeline>;XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache")
endforeach()
