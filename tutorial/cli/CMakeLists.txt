add_executable(lifeline check.cpp diff.cpp export.cpp list.cpp main.cpp print.cpp request.cpp step.cpp view.cpp)
target_sources(lifeline PRIVATE new.cpp own_inputs.cpp progress.cpp sitting.cpp)
add_dependencies(lifeline measure scenes)
set_target_properties(lifeline PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(lifeline PRIVATE
  LIFELINE_VERSION="${PROJECT_VERSION}" LIFELINE_GUI=$<BOOL:${LIFELINE_GUI}>)
target_link_libraries(lifeline PRIVATE
  lifeline_export lifeline_terminal $<$<BOOL:${LIFELINE_GUI}>:lifeline_window>
  third_party::CLI11 third_party::fmt)
target_sources(lifeline PRIVATE practice.cpp)
target_link_libraries(lifeline PRIVATE lifeline_practice)
lifeline_sanitize(lifeline)
# Nothing in it is worth optimising, and CLI11 is slow to compile.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)

# The man page is made from the command's own account of its options.
set(man_page ${PROJECT_SOURCE_DIR}/packaging/man-page)
set_target_properties(lifeline PROPERTIES LINK_DEPENDS "${man_page};${man_page}.in")
add_custom_command(TARGET lifeline POST_BUILD BYPRODUCTS ${PROJECT_BINARY_DIR}/lifeline.1.gz
  COMMAND ${man_page} $<TARGET_FILE:lifeline> ${PROJECT_BINARY_DIR}/lifeline.1.gz VERBATIM)
