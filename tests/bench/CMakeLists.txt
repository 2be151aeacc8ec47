lifeline_add_probed_program(bench-probed lesson_sized.cpp)
add_executable(bench-untraced lesson_sized.cpp)
target_compile_options(bench-untraced PRIVATE -O0 -g)

add_executable(bench bench.cpp)
target_link_libraries(bench PRIVATE lifeline_test_support third_party::fmt)
target_compile_definitions(bench PRIVATE
  PROBED_PROGRAM="$<TARGET_FILE:bench-probed>" UNTRACED_PROGRAM="$<TARGET_FILE:bench-untraced>")
add_dependencies(bench bench-probed bench-untraced)
