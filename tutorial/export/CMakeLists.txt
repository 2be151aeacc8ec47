lifeline_add_part(export
  SOURCES film.cpp handout.cpp json.cpp markup.cpp mermaid.cpp packing.cpp panels.cpp
          picture_drawing.cpp scene_data.cpp svg.cpp timeline_drawing.cpp trace_events.cpp
          worksheet.cpp
  PUBLIC lifeline_course third_party::fmt
  PRIVATE third_party::zlib)

file(GLOB web_files CONFIGURE_DEPENDS web/*.html web/*.css web/*.js)
foreach(file IN LISTS web_files)
  cmake_path(GET file FILENAME name)
  configure_file(${file} ${LIFELINE_SHARE}/web/${name} COPYONLY)
endforeach()
