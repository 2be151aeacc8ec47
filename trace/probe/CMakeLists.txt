add_library(lifeline_probe STATIC
  debug_info/debug_info.cpp
  debug_info/dwarf.cpp
  debug_info/source_text.cpp
  debug_info/type.cpp
  debug_info/type_name.cpp
  debug_info/type_reader.cpp

  objects/allocations.cpp
  objects/blocks.cpp
  objects/cause.cpp
  objects/changes.cpp
  objects/frame.cpp
  objects/holders.cpp
  objects/instance_layout.cpp
  objects/life_step.cpp
  objects/location.cpp
  objects/object.cpp
  objects/reachability.cpp
  objects/stack_walk.cpp
  objects/thread.cpp
  objects/value.cpp
  objects/watch.cpp

  hooks/allocation_hooks.cpp
  hooks/call_hooks.cpp

  hooks/build_check.cpp
  hooks/child_output.cpp
  hooks/exception_specification.cpp
  hooks/exception_table.cpp
  hooks/message_hooks.cpp
  hooks/output.cpp
  hooks/output_hooks.cpp
  hooks/output_relay.cpp
  hooks/process_hooks.cpp
  hooks/throw_path.cpp
  hooks/throw_points.cpp
  hooks/unsynced_streams.cpp
  hooks/unwinding_hooks.cpp)
# These define functions of the C and C++ libraries, which other files must see only as declared.
# The two options keep the C library's headers from defining some of them inline.
set_source_files_properties(
  hooks/message_hooks.cpp hooks/output_hooks.cpp hooks/process_hooks.cpp hooks/unwinding_hooks.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "-U_FORTIFY_SOURCE;-D__NO_INLINE__")
target_link_libraries(lifeline_probe PUBLIC lifeline::lifeline PRIVATE third_party::libdw)

# Unoptimised, the hooks would call the program's instrumented copies of the standard library's
# inline functions, and so themselves. Frame pointers make the probe's looks at the stack quick.
foreach(target lifeline_probe lifeline_library)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Debug,None>:-O1> -fno-omit-frame-pointer)
endforeach()
# Every event passes through many of the library's small functions.
target_compile_options(lifeline_library PRIVATE
  $<$<NOT:$<CONFIG:Release,MinSizeRel>>:-O2> -fno-semantic-interposition)

# A program may have its own operator new, and then must not get this one.
set_source_files_properties(hooks/allocation_hooks.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Code from these folders is not the user's.
list(JOIN CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES "/\",\"" folders)
set_source_files_properties(debug_info/dwarf.cpp PROPERTIES
  COMPILE_DEFINITIONS "LIFELINE_SYSTEM_FOLDERS=\"${folders}/\"")

# Everything that a probed program needs besides liblifeline_probe.a, liblifeline.a and -ldw.
# The standard headers are instrumented too: that is how the probe sees a smart pointer change.
# With -fstack-reuse=none, an address on the stack belongs to one variable or temporary.
set(LIFELINE_PROBE_COMPILE_FLAGS
  -O0 -g -grecord-gcc-switches -femit-class-debug-always -fstack-reuse=none -finstrument-functions
  -finstrument-functions-exclude-file-list=trace/lifeline/
  CACHE INTERNAL "How to compile a program for the probe")

get_target_property(link_flags lifeline_library INTERFACE_LINK_OPTIONS)
list(FILTER link_flags INCLUDE REGEX "^LINKER:")
list(TRANSFORM link_flags REPLACE "^LINKER:" "-Wl,")
set(LIFELINE_PROBE_LINK_FLAGS -pthread -Wl,--undefined=__cyg_profile_func_enter ${link_flags}
  -Wl,--wrap=main
  CACHE INTERNAL "How to link a program with the probe")

# A program built so that the probe can follow it. It finds its sources by their bare names, so it
# is run in a folder that has copies.
function(lifeline_add_probed_program target source)
  add_executable(${target} ${source} ${ARGN})
  target_link_libraries(${target} PRIVATE lifeline_probe)
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF)
  cmake_path(ABSOLUTE_PATH source)
  cmake_path(GET source PARENT_PATH folder)
  # ccache may hand the compiler a relative path.
  file(RELATIVE_PATH relative_folder ${CMAKE_BINARY_DIR} ${folder})
  target_compile_options(${target} PRIVATE ${LIFELINE_PROBE_COMPILE_FLAGS}
    -ffile-prefix-map=${CMAKE_BINARY_DIR}=. -ffile-prefix-map=${folder}/=
    -ffile-prefix-map=${relative_folder}/=)
  target_link_options(${target} PRIVATE ${LIFELINE_PROBE_LINK_FLAGS})
endfunction()
