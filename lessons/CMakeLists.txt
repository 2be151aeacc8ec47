# Each folder here is a lesson. Its files are copied for the command to find, and each scene is
# built beside its copy, so that stepping through a lesson needs no compiler.
set(destination ${LIFELINE_SHARE}/lessons)
set(patterns */lesson.md */*.cpp */*.pas)
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${patterns})

# A lesson that was renamed or removed must not live on in the build.
list(TRANSFORM patterns PREPEND ${destination}/)
file(GLOB copies RELATIVE ${destination} ${patterns})
list(REMOVE_ITEM copies ${files})
foreach(stale IN LISTS copies)
  file(REMOVE ${destination}/${stale} ${destination}/${stale}.scene)
endforeach()

# Without Free Pascal, the command compiles a Pascal scene when it is opened, or says what to install.
find_program(LIFELINE_FPC fpc)
set(unit_folder ${PROJECT_SOURCE_DIR}/trace/pascal)
file(GLOB units ${unit_folder}/*)
file(STRINGS ${unit_folder}/flags.txt pascal_flags)

add_custom_target(scenes)
foreach(file IN LISTS files)
  configure_file(${file} ${destination}/${file} COPYONLY)
  cmake_path(GET file PARENT_PATH lesson)
  cmake_path(GET file FILENAME name)
  string(REPLACE / - target scene-${file})
  if(name MATCHES "\\.cpp$")
    lifeline_add_probed_program(${target} ${file})
    set_target_properties(${target} PROPERTIES
      OUTPUT_NAME ${name}.scene RUNTIME_OUTPUT_DIRECTORY ${destination}/${lesson})
  elseif(name MATCHES "\\.pas$" AND LIFELINE_FPC)
    set(objects ${CMAKE_CURRENT_BINARY_DIR}/${target}.dir)
    file(MAKE_DIRECTORY ${objects})
    add_custom_command(OUTPUT ${destination}/${file}.scene
      COMMAND ${LIFELINE_FPC} ${pascal_flags} -dLIFELINE_SCENE -l- -v0e -Fu${unit_folder}
              -FU${objects} -FE${objects} -o${objects}/scene ${name}
      COMMAND ${CMAKE_COMMAND} -E copy ${objects}/scene ${name}.scene
      WORKING_DIRECTORY ${destination}/${lesson} DEPENDS ${file} ${units} VERBATIM)
    add_custom_target(${target} DEPENDS ${destination}/${file}.scene)
  else()
    continue()
  endif()
  add_dependencies(scenes ${target})
endforeach()

# This scene lets a reference dangle on purpose. GCC 12 does not know the warning, and would
# complain of a pragma in the scene that named it.
set_source_files_properties(11-temporaries/ticket-check.cpp PROPERTIES
  COMPILE_OPTIONS -Wno-dangling-reference)
