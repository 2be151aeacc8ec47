lifeline_add_probed_program(throws-points programs/points.cpp)
target_compile_options(throws-points PRIVATE -O0 -w)

lifeline_add_suite(throws SOURCES points_test.cpp LINK lifeline_layout lifeline_replay)
target_compile_definitions(throws_test PRIVATE POINTS="$<TARGET_FILE:throws-points>")
add_dependencies(throws_test throws-points)
if(LIFELINE_FPC)
  target_compile_definitions(throws_test PRIVATE LIFELINE_FPC="${LIFELINE_FPC}")
endif()
