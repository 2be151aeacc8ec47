lifeline_add_part(runner
  SOURCES cache.cpp child.cpp compile.cpp diagnostics.cpp family.cpp flags.cpp recording.cpp
          toolchain.cpp source_checks.cpp typed_file.cpp watcher.cpp whole_file.cpp
  PUBLIC lifeline_replay
  PRIVATE lifeline_layout)

# What compiling a learner's program takes, where toolchain.cpp looks for it. The headers keep their
# path, because the probe's flags leave out the functions that are under it.
set(kit ${LIFELINE_SHARE}/trace)
file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/trace
     ${PROJECT_SOURCE_DIR}/trace/lifeline/*.hpp ${PROJECT_SOURCE_DIR}/trace/pascal/*)
foreach(file IN LISTS files)
  configure_file(${PROJECT_SOURCE_DIR}/trace/${file} ${kit}/${file} COPYONLY)
endforeach()
foreach(stage COMPILE LINK)
  list(JOIN LIFELINE_PROBE_${stage}_FLAGS "\n" flags)
  string(TOLOWER ${stage} name)
  file(GENERATE OUTPUT ${kit}/${name}-flags.txt CONTENT "${flags}\n")
endforeach()
add_custom_command(OUTPUT ${kit}/liblifeline.a ${kit}/liblifeline_probe.a
  COMMAND ${CMAKE_COMMAND} -E copy
          $<TARGET_FILE:lifeline_library> $<TARGET_FILE:lifeline_probe> ${kit}
  DEPENDS lifeline_library lifeline_probe)
add_custom_target(lifeline_kit DEPENDS ${kit}/liblifeline.a ${kit}/liblifeline_probe.a)
add_dependencies(lifeline_runner lifeline_kit)
