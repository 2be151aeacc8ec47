lifeline_add_part(window
  SOURCES browser.cpp code_panel.cpp compare_panel.cpp controls.cpp desk.cpp draw.cpp editor.cpp
          file_dialog.cpp findings_list.cpp job.cpp keys.cpp lanes.cpp lesson_panel.cpp look.cpp platform.cpp
          canvas.cpp picture_pane.cpp state_panel.cpp sweep_strip.cpp timeline_panel.cpp
          top_bar.cpp widgets.cpp window.cpp workbench.cpp
          desk_lanes.cpp desk_presenting.cpp fonts.cpp
          lane_bar.cpp lane_board.cpp lane_rows.cpp lane_sheet.cpp waiting_room.cpp workspace.cpp
  PUBLIC lifeline_course
  PRIVATE third_party::imgui third_party::glfw third_party::opengl third_party::stb
          third_party::fontconfig)
