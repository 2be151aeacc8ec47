# The C++ cases are one program, built with the probe, and again under AddressSanitizer.
lifeline_add_probed_program(findings-cases programs/cases.cpp)
add_executable(findings-cases-sanitized programs/cases.cpp)
set_target_properties(findings-cases-sanitized PROPERTIES UNITY_BUILD OFF)
find_package(Threads REQUIRED)
target_link_libraries(findings-cases-sanitized PRIVATE lifeline::lifeline Threads::Threads)
target_compile_options(findings-cases-sanitized PRIVATE -fsanitize=address)
target_link_options(findings-cases-sanitized PRIVATE -fsanitize=address)
foreach(target findings-cases findings-cases-sanitized)
  target_compile_options(${target} PRIVATE -O0 -w)  # The cases make mistakes on purpose.
endforeach()

lifeline_add_suite(findings SOURCES cases.cpp cpp_test.cpp pascal_test.cpp stories_test.cpp
  LINK lifeline_layout third_party::fmt)
find_program(LIFELINE_FPC fpc)
find_program(LIFELINE_VALGRIND valgrind)
target_compile_definitions(findings_test PRIVATE PROGRAMS="${CMAKE_CURRENT_BINARY_DIR}"
  LIFELINE_FPC="${LIFELINE_FPC}" LIFELINE_VALGRIND="${LIFELINE_VALGRIND}")
add_dependencies(findings_test findings-cases findings-cases-sanitized)
