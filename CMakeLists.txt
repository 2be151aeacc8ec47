cmake_minimum_required(VERSION 3.20)
project(Lifeline VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Shows when objects are born and when they die")

string(COMPARE EQUAL "${PROJECT_SOURCE_DIR}" "${CMAKE_SOURCE_DIR}" on_its_own)
option(LIFELINE_TUTORIAL "Build the lifeline command and its lessons" ${on_its_own})
option(LIFELINE_GUI "Give the command its window" ON)
option(LIFELINE_TESTS "Build the tests" OFF)
option(LIFELINE_SANITIZE "Build the command and the tests with AddressSanitizer and UBSan" OFF)
option(LIFELINE_WERROR "Treat warnings as errors" OFF)

if(on_its_own)
  set(CMAKE_CXX_STANDARD 20)
  set(CMAKE_CXX_EXTENSIONS OFF)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    # On a first ./run, the compiler's time is the learner's.
    add_compile_options(-O1)
  endif()
  # Most of the compiler's time, and the linter's, goes on the standard headers. So a target's files
  # are compiled together, and the names private to each must differ within a folder.
  option(CMAKE_UNITY_BUILD "Compile each target's files together" ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion
                      $<$<BOOL:${LIFELINE_WERROR}>:-Werror>)
endif()

add_subdirectory(trace/lifeline)
if(NOT LIFELINE_TUTORIAL)
  return()
endif()

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux" OR NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  message(FATAL_ERROR "The lessons need GCC on Linux (try CXX=g++). "
                      "With -DLIFELINE_TUTORIAL=OFF, any C++20 compiler builds the library alone.")
endif()

include(GNUInstallDirs)
include(cmake/sanitize.cmake)

# What the command needs at run time. It looks for this folder relative to itself.
set(LIFELINE_SHARE ${PROJECT_BINARY_DIR}/share/lifeline)

add_subdirectory(third_party)
add_subdirectory(trace/probe)
add_subdirectory(trace/replay)
add_subdirectory(measure)
add_subdirectory(tutorial)
add_subdirectory(lessons)
add_subdirectory(exercises)
add_subdirectory(packaging)

if(LIFELINE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
