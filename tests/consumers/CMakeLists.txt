# The library in other people's builds. The script `windows` is run by hand: see docs/library.md.

# Not lifeline_add_suite: a test is skipped when Clang or Git is missing.
add_executable(consumers_test guest_test.cpp)
target_link_libraries(consumers_test PRIVATE lifeline_test_recording)
target_compile_options(consumers_test PRIVATE -O0)
target_compile_definitions(consumers_test PRIVATE
  BUILD_FOLDER="${PROJECT_BINARY_DIR}"
  CMAKE="${CMAKE_COMMAND}"
  COMPILER="${CMAKE_CXX_COMPILER}"
  DOCTEST_FOLDER="${doctest_DIR}"
  GENERATOR="${CMAKE_GENERATOR}"
  LIFELINE_COMMAND="$<TARGET_FILE:lifeline>"
  PROTOCOL="$<TARGET_FILE:lifeline_protocol>"
  SCENARIOS="$<TARGET_FILE:lifeline_scenarios>"
  VERSION="${PROJECT_VERSION}")
add_dependencies(consumers_test lifeline lifeline_protocol lifeline_scenarios)
doctest_discover_tests(consumers_test TEST_PREFIX "consumers: "
                       PROPERTIES TIMEOUT 600 SKIP_REGULAR_EXPRESSION "SKIPPED:")
