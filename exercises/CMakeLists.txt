# Each folder here is an exercise. It is only copied: a learner's own version is what gets compiled.
set(destination ${LIFELINE_SHARE}/exercises)
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */exercise.md */*.cpp */*.pas)

# An exercise that was renamed or removed must not live on in the build.
file(GLOB copies RELATIVE ${destination} ${destination}/*/*)
list(REMOVE_ITEM copies ${files})
foreach(stale IN LISTS copies)
  file(REMOVE ${destination}/${stale})
endforeach()

foreach(file IN LISTS files)
  configure_file(${file} ${destination}/${file} COPYONLY)
endforeach()
