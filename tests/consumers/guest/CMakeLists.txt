# Somebody else's project, which gets the library by the ROUTE that it is configured with.
cmake_minimum_required(VERSION 3.20)
project(Guest LANGUAGES CXX)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror)

if(ROUTE STREQUAL "package")
  find_package(${PACKAGE} ${VERSION} REQUIRED)
elseif(ROUTE STREQUAL "fetch")
  include(FetchContent)
  FetchContent_Declare(lifeline GIT_REPOSITORY ${URL} GIT_TAG main)
  FetchContent_MakeAvailable(lifeline)
else()
  add_subdirectory(../../.. lifeline)
endif()

set(library_tests ../../lifeline)
add_executable(kennel kennel.cpp)
add_executable(example ${EXAMPLE})
add_executable(protocol ${library_tests}/programs/protocol.cpp)
add_executable(scenarios ${library_tests}/programs/scenarios.cpp)
foreach(program kennel example protocol scenarios)
  target_link_libraries(${program} PRIVATE lifeline::lifeline)
endforeach()

find_package(doctest CONFIG REQUIRED)
add_executable(object_test
  ${library_tests}/field_test.cpp ${library_tests}/object_test.cpp ${library_tests}/record_test.cpp)
set_source_files_properties(${library_tests}/field_test.cpp PROPERTIES
  COMPILE_DEFINITIONS DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN)
target_link_libraries(object_test PRIVATE lifeline::lifeline doctest::doctest)
set_source_files_properties(${library_tests}/object_test.cpp ${library_tests}/record_test.cpp
  PROPERTIES COMPILE_OPTIONS -O2)
