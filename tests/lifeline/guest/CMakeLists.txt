# Somebody else's project that uses the library, for guest_test.cpp to build.
cmake_minimum_required(VERSION 3.20)
project(Guest LANGUAGES CXX)

add_compile_options(-Wall -Wextra -Werror)
add_subdirectory(../../.. lifeline)

add_executable(example ${EXAMPLE})
add_executable(protocol ../programs/protocol.cpp)
add_executable(scenarios ../programs/scenarios.cpp)
foreach(program example protocol scenarios)
  target_link_libraries(${program} PRIVATE lifeline::lifeline)
endforeach()

find_package(doctest CONFIG REQUIRED)
add_executable(object_test ../field_test.cpp ../object_test.cpp ../record_test.cpp)
set_source_files_properties(../field_test.cpp PROPERTIES
  COMPILE_DEFINITIONS DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN)
target_link_libraries(object_test PRIVATE lifeline::lifeline doctest::doctest)
set_source_files_properties(../object_test.cpp ../record_test.cpp PROPERTIES COMPILE_OPTIONS -O2)
