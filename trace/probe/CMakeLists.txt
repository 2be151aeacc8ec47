add_library(lifeline_probe STATIC debug_info.cpp frame.cpp output.cpp probe.cpp stack_walk.cpp)
target_link_libraries(lifeline_probe PUBLIC lifeline::lifeline PRIVATE third_party::libdw)

# A program of one source file, built so that the probe can follow it. It finds its source by its
# bare name, so it is run in a folder that has a copy.
function(lifeline_add_probed_program target source)
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE lifeline_probe)
  cmake_path(ABSOLUTE_PATH source)
  cmake_path(GET source PARENT_PATH folder)
  set(unseen ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES} trace/lifeline/)
  list(JOIN unseen "," unseen)
  target_compile_options(${target} PRIVATE
    -O0 -g -femit-class-debug-always -finstrument-functions
    -finstrument-functions-exclude-file-list=${unseen}
    -ffile-prefix-map=${CMAKE_BINARY_DIR}=. -ffile-prefix-map=${folder}/=)
endfunction()
