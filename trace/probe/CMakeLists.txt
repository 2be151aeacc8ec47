add_library(lifeline_probe STATIC
  debug_info/debug_info.cpp
  debug_info/dwarf.cpp
  debug_info/function_reader.cpp
  debug_info/slots.cpp
  debug_info/source_text.cpp
  debug_info/type.cpp
  debug_info/type_name.cpp
  debug_info/type_reader.cpp

  library/classes.cpp
  library/functions.cpp
  library/layouts.cpp

  storage/blocks.cpp
  storage/capacity.cpp
  storage/globals.cpp
  storage/process_memory.cpp
  storage/remains.cpp
  storage/shadow.cpp
  storage/stack_slots.cpp

  objects/allocations.cpp
  objects/calls.cpp
  objects/cause.cpp
  objects/changes.cpp
  objects/copies.cpp
  objects/elements.cpp
  objects/frame.cpp
  objects/holders.cpp
  objects/instance_layout.cpp
  objects/life_step.cpp
  objects/locals.cpp
  objects/location.cpp
  objects/lost_blocks.cpp
  objects/object.cpp
  objects/reachability.cpp
  objects/smart_pointers.cpp
  objects/stack_limit.cpp
  objects/stack_walk.cpp
  objects/thread.cpp
  objects/value.cpp
  objects/watch.cpp

  misuse/assertions.cpp
  misuse/diagnosis.cpp
  misuse/null_pointers.cpp
  misuse/report.cpp
  misuse/storage_name.cpp
  misuse/unbuilt.cpp
  misuse/variable_used.cpp

  hooks/access_hooks.cpp
  hooks/allocation_hooks.cpp
  hooks/argument_hooks.cpp
  hooks/attach.cpp
  hooks/build_check.cpp
  hooks/call_hooks.cpp
  hooks/child_output.cpp
  hooks/exception_specification.cpp
  hooks/exception_table.cpp
  hooks/heap.cpp
  hooks/library_calls.cpp
  hooks/limit_hooks.cpp
  hooks/line_hook.cpp
  hooks/malloc_hooks.cpp
  hooks/message_hooks.cpp
  hooks/output.cpp
  hooks/output_hooks.cpp
  hooks/output_relay.cpp
  hooks/process_hooks.cpp
  hooks/storage_hooks.cpp
  hooks/stubs.cpp
  hooks/throw_path.cpp
  hooks/throw_points.cpp
  hooks/unsynced_streams.cpp
  hooks/unwinding_hooks.cpp)
# These define functions of the C and C++ libraries, which other files must see only as declared.
# The two options keep the C library's headers from defining some of them inline.
set_source_files_properties(
  hooks/limit_hooks.cpp hooks/message_hooks.cpp hooks/output_hooks.cpp
  hooks/process_hooks.cpp hooks/unwinding_hooks.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "-U_FORTIFY_SOURCE;-D__NO_INLINE__")
target_link_libraries(lifeline_probe PUBLIC lifeline::lifeline PRIVATE third_party::libdw)

# Unoptimised, the hooks would call the program's instrumented copies of the standard library's
# inline functions, and so themselves. Frame pointers make the probe's looks at the stack quick.
foreach(target lifeline_probe lifeline_library)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Debug,None>:-O1> -fno-omit-frame-pointer)
endforeach()
# Every event passes through many of the library's small functions, and every access through a hook.
target_compile_options(lifeline_library PRIVATE
  $<$<NOT:$<CONFIG:Release,MinSizeRel>>:-O2> -fno-semantic-interposition)
target_compile_options(lifeline_probe PRIVATE $<$<NOT:$<CONFIG:Release,MinSizeRel>>:-O2>)

# A program may have its own operator new or malloc, and then must not get these.
set_source_files_properties(hooks/allocation_hooks.cpp hooks/malloc_hooks.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The folder that GCC is given with -B. It has an assembler of the probe's own, and `include`, which
# comes ahead of the system's headers.
set(LIFELINE_PROBE_TOOLS ${LIFELINE_SHARE}/trace/gcc CACHE INTERNAL "What GCC needs for the probe")
add_executable(lifeline_assembler assembler/add_hooks.cpp assembler/main.cpp)
target_link_libraries(lifeline_assembler PRIVATE lifeline_vocabulary)
target_compile_options(lifeline_assembler PRIVATE -O2)
set_target_properties(lifeline_assembler PROPERTIES
  OUTPUT_NAME as RUNTIME_OUTPUT_DIRECTORY ${LIFELINE_PROBE_TOOLS})
configure_file(include/bits/c++config.h ${LIFELINE_PROBE_TOOLS}/include/bits/c++config.h COPYONLY)
add_dependencies(lifeline_probe lifeline_assembler)

set(shadow_offset 0x7fff8000)
target_compile_definitions(lifeline_probe PRIVATE LIFELINE_GCC_SHADOW_OFFSET=${shadow_offset})

# Everything that a probed program needs besides -B, liblifeline_probe.a, liblifeline.a and -ldw.
# The standard headers are instrumented too: that is how the probe sees a smart pointer change.
# With -fstack-reuse=none, an address on the stack belongs to one variable or temporary. The
# sanitizer's options only add calls of hooks, and link no runtime.
set(LIFELINE_PROBE_COMPILE_FLAGS
  -O0 -g -grecord-gcc-switches -femit-class-debug-always -fstack-reuse=none -finstrument-functions
  -finstrument-functions-exclude-file-list=trace/lifeline/
  -fsanitize=kernel-address -U__SANITIZE_ADDRESS__ -fasan-shadow-offset=${shadow_offset}
  -fsanitize-address-use-after-scope --param=use-after-scope-direct-emission-threshold=0
  --param=asan-instrumentation-with-call-threshold=0 --param=asan-stack=1 --param=asan-globals=1
  --param=asan-use-after-return=1 --param=asan-instrument-allocas=1
  CACHE INTERNAL "How to compile a program for the probe")

get_target_property(link_flags lifeline_library INTERFACE_LINK_OPTIONS)
list(FILTER link_flags INCLUDE REGEX "^LINKER:")
list(TRANSFORM link_flags REPLACE "^LINKER:" "-Wl,")
set(LIFELINE_PROBE_LINK_FLAGS -pthread -Wl,--undefined=lifeline_probe_attach
  -Wl,--undefined=pthread_create ${link_flags}
  -Wl,--wrap=main
  CACHE INTERNAL "How to link a program with the probe")

# A program built so that the probe can follow it. It finds its sources by their bare names, so it
# is run in a folder that has copies.
function(lifeline_add_probed_program target source)
  add_executable(${target} ${source} ${ARGN})
  target_link_libraries(${target} PRIVATE lifeline_probe)
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF)
  add_dependencies(${target} lifeline_assembler)
  set_property(SOURCE ${source} ${ARGN} APPEND PROPERTY OBJECT_DEPENDS ${LIFELINE_PROBE_TOOLS}/as)
  cmake_path(ABSOLUTE_PATH source)
  cmake_path(GET source PARENT_PATH folder)
  # ccache may hand the compiler a relative path.
  file(RELATIVE_PATH relative_folder ${CMAKE_BINARY_DIR} ${folder})
  target_compile_options(${target} PRIVATE ${LIFELINE_PROBE_COMPILE_FLAGS} -B${LIFELINE_PROBE_TOOLS}/
    -ffile-prefix-map=${CMAKE_BINARY_DIR}=. -ffile-prefix-map=${folder}/=
    -ffile-prefix-map=${relative_folder}/=)
  target_link_options(${target} PRIVATE ${LIFELINE_PROBE_LINK_FLAGS})
endfunction()
