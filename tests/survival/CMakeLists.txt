# The library in a user's own build. The command compiles the other programs, once, into its cache.
add_executable(survival-library programs/library.cpp)
target_link_libraries(survival-library PRIVATE lifeline::lifeline)
target_compile_options(survival-library PRIVATE -O0)
set_target_properties(survival-library PROPERTIES UNITY_BUILD OFF)

# What the probed build of the same source is compared with.
add_executable(survival-untraced programs/behaviour.cpp)
target_link_options(survival-untraced PRIVATE -pthread)
target_compile_options(survival-untraced PRIVATE -O0 -w)
set_target_properties(survival-untraced PROPERTIES UNITY_BUILD OFF)

lifeline_add_suite(survival SOURCES behaviour_test.cpp flags_test.cpp survival_test.cpp
  LINK lifeline_layout lifeline_runner)
target_compile_definitions(survival_test PRIVATE
  LIFELINE_COMMAND="$<TARGET_FILE:lifeline>" OWN_BUILD="$<TARGET_FILE:survival-library>"
  UNTRACED_BEHAVIOUR="$<TARGET_FILE:survival-untraced>")
add_dependencies(survival_test lifeline survival-library survival-untraced)
