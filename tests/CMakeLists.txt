# The suites have the shape of the source tree. ctest lists each test case by its sentence.
include(${doctest_DIR}/doctest.cmake)

add_library(lifeline_test_support STATIC support/main.cpp support/process.cpp support/scratch.cpp)
# The benchmarks have a main of their own.
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(lifeline_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(lifeline_test_support PUBLIC third_party::doctest)
target_compile_definitions(lifeline_test_support PUBLIC LIFELINE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
set_source_files_properties(support/main.cpp PROPERTIES
  COMPILE_DEFINITIONS LIFELINE_TEST_CACHE="${CMAKE_CURRENT_BINARY_DIR}/cache")

# lifeline_add_suite(NAME SOURCES file... [LINK target...])
function(lifeline_add_suite name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINK")
  add_executable(${name}_test ${arg_SOURCES})
  target_link_libraries(${name}_test PRIVATE lifeline_test_support ${arg_LINK})
    target_compile_options(${name}_test PRIVATE -O0)
  doctest_discover_tests(${name}_test TEST_PREFIX "${name}: " PROPERTIES TIMEOUT 300)
endfunction()

add_subdirectory(lifeline)
add_subdirectory(replay)
add_subdirectory(tutorial)
add_subdirectory(export)
add_subdirectory(workshop)
add_subdirectory(probe)
add_subdirectory(pascal)
add_subdirectory(plain)
add_subdirectory(findings)
add_subdirectory(ownership)
add_subdirectory(throws)
add_subdirectory(practice)
add_subdirectory(bench)
