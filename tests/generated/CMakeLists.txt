# The generator, the two commands around it, and a suite for the twins of the first seeds.
set(seeds 1-54)

add_library(twins_generator STATIC elements.cpp fragment.cpp generator.cpp
  bad_access_patterns.cpp correct_patterns.cpp dead_element_patterns.cpp dead_heap_patterns.cpp
  dead_local_patterns.cpp ownership_patterns.cpp verdict.cpp)
target_include_directories(twins_generator PUBLIC ..)
target_link_libraries(twins_generator PUBLIC third_party::fmt)

add_executable(generate_twins generate_main.cpp)
target_link_libraries(generate_twins PRIVATE twins_generator)

add_executable(compare_twins compare_main.cpp)
target_link_libraries(compare_twins PRIVATE twins_generator lifeline_test_support third_party::simdjson)
list(JOIN second_opinion_flags "\",\"" flags)
target_compile_definitions(compare_twins PRIVATE
  COMPILER="${CMAKE_CXX_COMPILER}" "SANITIZER_FLAGS=\"${flags}\"")

foreach(target twins_generator generate_twins compare_twins)
  target_compile_options(${target} PRIVATE -O0)
endforeach()

# All the twins are one program, built with the probe, and again under AddressSanitizer.
set(source ${CMAKE_CURRENT_BINARY_DIR}/generated-twins.cpp)
add_custom_command(OUTPUT ${source} COMMAND generate_twins ${seeds} ${source} DEPENDS generate_twins)
add_custom_target(twins-source DEPENDS ${source})
lifeline_add_probed_program(twins ${source})
target_compile_options(twins PRIVATE -w)
lifeline_add_sanitized_program(twins-sanitized ${source})
add_dependencies(twins twins-source)
add_dependencies(twins-sanitized twins-source)

lifeline_add_suite(generated SOURCES twins_test.cpp LINK twins_generator lifeline_layout)
target_compile_definitions(generated_test PRIVATE
  PROGRAMS="${CMAKE_CURRENT_BINARY_DIR}" SEEDS="${seeds}")
add_dependencies(generated_test twins twins-sanitized)
