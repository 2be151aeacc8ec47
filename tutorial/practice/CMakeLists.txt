lifeline_add_part(practice
  SOURCES assessment.cpp exercise.cpp goal.cpp pages.cpp session.cpp watch.cpp workbook.cpp
  PUBLIC lifeline_terminal)
