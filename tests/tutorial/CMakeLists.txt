set(sources bytes_test.cpp chart_test.cpp check_test.cpp cli_test.cpp course_test.cpp diff_test.cpp
            lanes_test.cpp layout_test.cpp lessons_test.cpp memory_map_test.cpp owners_test.cpp runner_test.cpp
            snapshot_test.cpp step_test.cpp)
if(LIFELINE_GUI)
  list(APPEND sources window_test.cpp)
endif()
lifeline_add_suite(tutorial SOURCES ${sources} LINK lifeline_terminal third_party::simdjson)
add_dependencies(tutorial_test lifeline)
target_link_libraries(tutorial_test PRIVATE third_party::fmt)
target_compile_definitions(tutorial_test PRIVATE LIFELINE_TEST_SOURCES="${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(tutorial_test PRIVATE
  LIFELINE_CACHE="${CMAKE_CURRENT_BINARY_DIR}/cache" LIFELINE_COMMAND="$<TARGET_FILE:lifeline>" LIFELINE_LESSONS="${LIFELINE_SHARE}/lessons")
