set(sources authoring_test.cpp progress_test.cpp saved_files_test.cpp sitting_test.cpp
            whole_file_test.cpp)
set(libraries lifeline_terminal)
if(LIFELINE_GUI)
  list(APPEND sources presenting_test.cpp)
  list(APPEND libraries lifeline_window third_party::imgui)
endif()
lifeline_add_suite(workshop SOURCES ${sources} LINK ${libraries})
add_dependencies(workshop_test lifeline)
target_compile_definitions(workshop_test PRIVATE
  LIFELINE_CACHE="${PROJECT_BINARY_DIR}/tests/cache" LIFELINE_COMMAND="$<TARGET_FILE:lifeline>"
  LIFELINE_LESSONS="${LIFELINE_SHARE}/lessons")
