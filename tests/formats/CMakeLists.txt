# The progress sample is opened in tests/workshop.
add_test(NAME "formats: samples and a recorder in JavaScript"
         COMMAND node --test-reporter=spec ${CMAKE_CURRENT_SOURCE_DIR}/formats_test.mjs)
set_tests_properties("formats: samples and a recorder in JavaScript" PROPERTIES TIMEOUT 300
  ENVIRONMENT "LIFELINE=$<TARGET_FILE:lifeline>;XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/tests/cache")
