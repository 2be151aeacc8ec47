# One program with the probe and without it, whose traces are read.
lifeline_add_probed_program(holders-probed programs/holders.cpp)
add_executable(holders-bare programs/holders.cpp)
add_executable(interfaces-twin programs/interfaces.cpp)
foreach(target holders-bare interfaces-twin)
  target_link_libraries(${target} PRIVATE lifeline::lifeline)
  target_compile_options(${target} PRIVATE -O0)
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF)
endforeach()

lifeline_add_suite(ownership
  SOURCES elsewhere_test.cpp pointers_test.cpp steps_test.cpp
  LINK lifeline_under_test lifeline_layout third_party::fmt)
target_compile_definitions(ownership_test PRIVATE
  PROGRAMS="${CMAKE_CURRENT_BINARY_DIR}" COMPILER="${CMAKE_CXX_COMPILER}")
add_dependencies(ownership_test holders-probed holders-bare interfaces-twin)
