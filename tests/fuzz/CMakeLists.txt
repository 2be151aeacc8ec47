lifeline_add_suite(fuzz
  SOURCES highlight_test.cpp lesson_test.cpp mutator.cpp trace_test.cpp trials.cpp views.cpp
  LINK lifeline_export lifeline_terminal third_party::simdjson)
add_dependencies(fuzz_test scenes)
