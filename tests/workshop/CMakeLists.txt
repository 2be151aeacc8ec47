set(sources progress_test.cpp)
lifeline_add_suite(workshop SOURCES ${sources} LINK lifeline_terminal)
add_dependencies(workshop_test lifeline)
target_compile_definitions(workshop_test PRIVATE
  LIFELINE_CACHE="${PROJECT_BINARY_DIR}/tests/cache" LIFELINE_COMMAND="$<TARGET_FILE:lifeline>"
  LIFELINE_LESSONS="${LIFELINE_SHARE}/lessons")
