lifeline_add_part(terminal
  SOURCES diff.cpp keys.cpp line.cpp meter.cpp panes.cpp picture_pane.cpp print.cpp screen.cpp step.cpp tty.cpp
  PUBLIC lifeline_course)
