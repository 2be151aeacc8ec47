lifeline_add_probed_program(probed_scenes scenes/scenes.cpp)
lifeline_add_probed_program(probed_own_new scenes/own_new.cpp)

lifeline_add_suite(probe SOURCES assembler_test.cpp probe_test.cpp
  ${PROJECT_SOURCE_DIR}/trace/probe/assembler/add_hooks.cpp
  LINK lifeline_test_recording lifeline_vocabulary)

target_compile_definitions(probe_test PRIVATE
  SCENES="$<TARGET_FILE:probed_scenes>" OWN_NEW="$<TARGET_FILE:probed_own_new>")
add_dependencies(probe_test probed_scenes probed_own_new)
