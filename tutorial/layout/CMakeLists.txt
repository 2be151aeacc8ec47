lifeline_add_part(layout
  SOURCES caption.cpp comparison.cpp detail.cpp findings.cpp highlight.cpp label.cpp outline.cpp
          plain_caption.cpp plain_life_caption.cpp snapshot.cpp story.cpp text.cpp timeline.cpp
          marks.cpp views.cpp
          owners/chapters.cpp owners/graph.cpp owners/page.cpp owners/painter.cpp
          owners/seating.cpp owners/wiring.cpp owners/wording.cpp
  PUBLIC lifeline_replay
  PRIVATE third_party::utf8proc)
