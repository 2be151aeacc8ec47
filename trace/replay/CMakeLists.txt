add_library(lifeline_replay STATIC
  builder.cpp event.cpp exception_events.cpp faults.cpp held_events.cpp hold_events.cpp
  leaks.cpp lives.cpp misuse.cpp plain_events.cpp reader.cpp store_events.cpp text_file.cpp trace.cpp)
target_link_libraries(lifeline_replay
  PUBLIC lifeline_vocabulary
  PRIVATE third_party::fmt third_party::simdjson)
lifeline_sanitize(lifeline_replay)
