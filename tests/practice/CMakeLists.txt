lifeline_add_suite(practice SOURCES quiz_test.cpp sweep_test.cpp LINK lifeline_terminal)
add_dependencies(practice_test lifeline)
target_compile_definitions(practice_test PRIVATE
  LIFELINE_CACHE="${CMAKE_CURRENT_BINARY_DIR}/cache" LIFELINE_COMMAND="$<TARGET_FILE:lifeline>"
  LIFELINE_LESSONS="${LIFELINE_SHARE}/lessons")
