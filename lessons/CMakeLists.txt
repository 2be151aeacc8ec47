# Each folder here is a lesson. Its files are copied for the command to find, and each scene is
# built beside its copy, so that stepping through a lesson needs no compiler.
set(destination ${LIFELINE_SHARE}/lessons)
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */lesson.md */*.cpp)

# A lesson that was renamed or removed must not live on in the build.
file(GLOB copies RELATIVE ${destination} ${destination}/*/lesson.md ${destination}/*/*.cpp)
list(REMOVE_ITEM copies "" ${files})
foreach(stale IN LISTS copies)
  file(REMOVE ${destination}/${stale})
endforeach()

add_custom_target(scenes)
foreach(file IN LISTS files)
  configure_file(${file} ${destination}/${file} COPYONLY)
  if(NOT file MATCHES "^(.*)/(.*)\\.cpp$")
    continue()
  endif()
  set(target scene-${CMAKE_MATCH_1}-${CMAKE_MATCH_2})
  lifeline_add_probed_program(${target} ${file})
  add_dependencies(scenes ${target})
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${CMAKE_MATCH_2}.scene RUNTIME_OUTPUT_DIRECTORY ${destination}/${CMAKE_MATCH_1})
endforeach()
