add_library(lifeline_test_recording STATIC protocol.cpp recording.cpp)
target_include_directories(lifeline_test_recording PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(lifeline_test_recording
  PUBLIC lifeline_test_support PRIVATE third_party::simdjson)

# What objects do. Optimised, because that is where a compiler drops the zeroing.
lifeline_add_suite(object SOURCES field_test.cpp object_test.cpp record_test.cpp
                   LINK lifeline_under_test)
target_compile_options(object_test PRIVATE -O2)

# What programs record, and what compilers make of the library.
foreach(program protocol scenarios)
  add_executable(lifeline_${program} programs/${program}.cpp)
  target_link_libraries(lifeline_${program} PRIVATE lifeline_under_test)
  lifeline_sanitize(lifeline_${program} LEAKS_ON_PURPOSE)
endforeach()

# Not lifeline_add_suite: some of these tests are skipped when an outside compiler is missing.
add_executable(library_test
  dialect_test.cpp events_test.cpp misuse_test.cpp trace_file_test.cpp)
target_link_libraries(library_test PRIVATE lifeline_test_recording)
lifeline_sanitize(library_test)
target_compile_options(library_test PRIVATE -O0)
target_compile_definitions(library_test PRIVATE
  COMPILER="${CMAKE_CXX_COMPILER}"
  OBJECT_TEST="$<TARGET_FILE:object_test>"
  PROTOCOL="$<TARGET_FILE:lifeline_protocol>"
  SCENARIOS="$<TARGET_FILE:lifeline_scenarios>")
add_dependencies(library_test object_test lifeline_protocol lifeline_scenarios)
doctest_discover_tests(library_test TEST_PREFIX "library: "
                       PROPERTIES TIMEOUT 300 SKIP_REGULAR_EXPRESSION "SKIPPED:")
