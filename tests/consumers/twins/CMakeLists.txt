# The programs that ../windows builds twice, for Linux and for Windows. SCENES lists LESSON/SCENE.
cmake_minimum_required(VERSION 3.20)
project(Twins LANGUAGES CXX)

cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../../..)
add_subdirectory(${root} lifeline)
target_compile_options(lifeline_library PRIVATE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror)
set_target_properties(lifeline_library PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
link_libraries(lifeline::lifeline)

add_executable(system system.cpp)
target_compile_options(system PRIVATE -O2 -Wall -Wextra -Werror)

# Its text has to reach the trace from a path that no Windows code page can spell.
set(kennel ${PROJECT_BINARY_DIR}/犬小屋/psí-bouda.cpp)
configure_file(../guest/kennel.cpp ${kennel} COPYONLY)
add_executable(kennel ${kennel})
target_precompile_headers(kennel PRIVATE
  <iostream> <lifeline/lifeline.hpp> <lifeline/memory.hpp> <lifeline/ownership.hpp>)

function(add_twin name source)
  add_executable(${name} ${root}/${source})
  target_precompile_headers(${name} REUSE_FROM kennel)
endfunction()

add_twin(protocol tests/lifeline/programs/protocol.cpp)
add_twin(scenarios tests/lifeline/programs/scenarios.cpp)
add_twin(holders tests/ownership/programs/holders.cpp)
add_twin(interfaces tests/ownership/programs/interfaces.cpp)
foreach(scene IN LISTS SCENES)
  string(REPLACE / - name ${scene})
  add_twin(${name} lessons/${scene}.cpp)
endforeach()

# As most programs for Windows are shipped: with no DLLs of the compiler's beside them.
add_twin(static-scenarios tests/lifeline/programs/scenarios.cpp)
target_link_options(static-scenarios PRIVATE $<$<PLATFORM_ID:Windows>:-static>)
