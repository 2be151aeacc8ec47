lifeline_add_part(layout
  SOURCES advice.cpp caption.cpp comparison.cpp detail.cpp ending_story.cpp fault_place.cpp
          findings.cpp highlight.cpp hold_caption.cpp label.cpp outline.cpp
          plain_caption.cpp plain_life_caption.cpp snapshot.cpp story.cpp text.cpp timeline.cpp
          leak_story.cpp misuse_advice.cpp misuse_story.cpp misuse_words.cpp root_cause_story.cpp
          unchecked.cpp lane_index.cpp lane_list.cpp
          marks.cpp views.cpp charts/chart.cpp charts/chart_sheet.cpp
          bytes_picture.cpp instance_rows.cpp map_sheet.cpp memory_caption.cpp memory_picture.cpp
          memory_story.cpp store_state.cpp
          owners/chapters.cpp owners/graph.cpp owners/page.cpp owners/painter.cpp
          owners/seating.cpp owners/wiring.cpp owners/wording.cpp
  PUBLIC lifeline_replay
  PRIVATE third_party::utf8proc)
