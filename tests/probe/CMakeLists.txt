lifeline_add_probed_program(probed_scenes scenes/scenes.cpp)
lifeline_add_probed_program(probed_own_new scenes/own_new.cpp)
# Clang's tools refuse the probe's GCC options. Without an entry they borrow the suite's.
set_target_properties(probed_scenes probed_own_new PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

lifeline_add_suite(probe SOURCES probe_test.cpp LINK lifeline_test_recording lifeline_vocabulary)
target_compile_options(probe_test PRIVATE -O0)
target_compile_definitions(probe_test PRIVATE
  SCENES="$<TARGET_FILE:probed_scenes>" OWN_NEW="$<TARGET_FILE:probed_own_new>")
add_dependencies(probe_test probed_scenes probed_own_new)
