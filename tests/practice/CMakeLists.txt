lifeline_add_suite(practice
  SOURCES command_test.cpp exercises_test.cpp quiz_test.cpp screen_test.cpp sweep_test.cpp
          workbook_test.cpp
  LINK lifeline_practice)
add_dependencies(practice_test lifeline)
target_compile_definitions(practice_test PRIVATE
  LIFELINE_CACHE="${CMAKE_CURRENT_BINARY_DIR}/cache" LIFELINE_COMMAND="$<TARGET_FILE:lifeline>"
  LIFELINE_LESSONS="${LIFELINE_SHARE}/lessons" LIFELINE_EXERCISES="${LIFELINE_SHARE}/exercises")
