lifeline_add_probed_program(throws-points programs/points.cpp)
target_compile_options(throws-points PRIVATE -O0 -w)

lifeline_add_suite(throws SOURCES members_test.cpp points_test.cpp
  LINK lifeline_layout lifeline_replay lifeline_runner)
target_compile_definitions(throws_test PRIVATE
  LIFELINE_COMMAND="$<TARGET_FILE:lifeline>" POINTS="$<TARGET_FILE:throws-points>")
add_dependencies(throws_test lifeline throws-points)
if(LIFELINE_FPC)
  target_compile_definitions(throws_test PRIVATE LIFELINE_FPC="${LIFELINE_FPC}")
endif()
