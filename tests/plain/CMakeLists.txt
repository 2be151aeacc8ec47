# Each program is built twice: NAME with the probe, and NAME-untraced with nothing of Lifeline's.
set(programs "")
function(add_program name standard)
  lifeline_add_probed_program(plain-${name} ${ARGN})
  add_executable(plain-${name}-untraced ${ARGN})
  target_link_libraries(plain-${name}-untraced PRIVATE Threads::Threads)
  foreach(suffix "" -untraced)
    set_target_properties(plain-${name}${suffix} PROPERTIES OUTPUT_NAME ${name}${suffix})
    # After the project's own options. The programs make mistakes on purpose.
    target_compile_options(plain-${name}${suffix} PRIVATE -O0 -w)
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS -std=c++${standard})
    list(APPEND programs plain-${name}${suffix})
  endforeach()
  set(programs ${programs} PARENT_SCOPE)
endfunction()

find_package(Threads REQUIRED)
add_program(lives 20 programs/lives.cpp)
add_program(holders 17 programs/holders.cpp)
add_program(unseen 17 programs/unseen.cpp)
add_program(faults 14 programs/faults.cpp)
add_program(elsewhere 23 programs/elsewhere.cpp)
add_program(statics 11 programs/statics.cpp programs/second_file.cpp)
add_program(births 20 programs/births.cpp)
add_program(debug-mode 20 programs/births.cpp)
target_compile_definitions(plain-debug-mode PRIVATE _GLIBCXX_DEBUG)
add_program(neighbours 20 programs/neighbours.cpp)
add_library(plain-foreign STATIC programs/foreign.cpp)
target_compile_options(plain-foreign PRIVATE -O2)
target_link_libraries(plain-neighbours PRIVATE plain-foreign)
target_link_libraries(plain-neighbours-untraced PRIVATE plain-foreign)
add_program(mixed 20 programs/mixed.cpp)
target_link_libraries(plain-mixed-untraced PRIVATE lifeline::lifeline)

add_executable(generate_program generate_program.cpp)
target_compile_options(generate_program PRIVATE -O0)
target_link_libraries(generate_program PRIVATE third_party::fmt)
foreach(seed 11 17 23)  # Also the standard that it is compiled as.
  set(source ${CMAKE_CURRENT_BINARY_DIR}/generated-${seed}.cpp)
  add_custom_command(OUTPUT ${source} COMMAND generate_program ${seed} ${source}
                     DEPENDS generate_program)
  add_program(generated-${seed} ${seed} ${source})
endforeach()

lifeline_add_suite(plain
  SOURCES births_test.cpp elsewhere_test.cpp faults_test.cpp generated_test.cpp holders_test.cpp lives_test.cpp
          neighbours_test.cpp steps.cpp traced.cpp unseen_test.cpp
  LINK lifeline_course lifeline_layout lifeline_replay)
target_compile_definitions(plain_test PRIVATE PROGRAMS="${CMAKE_CURRENT_BINARY_DIR}")
add_dependencies(plain_test ${programs})
