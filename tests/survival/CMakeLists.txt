# The library in a user's own build. The command compiles the other programs, once, into its cache.
add_executable(survival-library programs/library.cpp)
target_link_libraries(survival-library PRIVATE lifeline::lifeline)
target_compile_options(survival-library PRIVATE -O0)

lifeline_add_suite(survival SOURCES survival_test.cpp LINK lifeline_runner)
target_compile_definitions(survival_test PRIVATE
  LIFELINE_COMMAND="$<TARGET_FILE:lifeline>" OWN_BUILD="$<TARGET_FILE:survival-library>")
add_dependencies(survival_test lifeline survival-library)
