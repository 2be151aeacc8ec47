lifeline_add_part(course
  SOURCES catalog.cpp gallery.cpp lesson_file.cpp markdown.cpp pattern.cpp player.cpp script.cpp settings.cpp
          show.cpp sweep.cpp tour.cpp validation.cpp
          logbook.cpp measurement.cpp mistakes.cpp progress.cpp progress_format.cpp revision.cpp
  PUBLIC lifeline_layout lifeline_runner
  PRIVATE third_party::md4c third_party::tomlplusplus)
target_sources(lifeline_course PRIVATE misconceptions.cpp plain_misconceptions.cpp quiz.cpp)

# What `lifeline new` copies.
foreach(file IN ITEMS lesson.md left-on.cpp switched-off.cpp)
  configure_file(template/${file} ${LIFELINE_SHARE}/template/${file} COPYONLY)
endforeach()
