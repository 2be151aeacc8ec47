add_library(lifeline_replay STATIC
  builder.cpp event.cpp exception_events.cpp fault_merging.cpp faults.cpp held_events.cpp
  hold_events.cpp leaks.cpp lifetimes.cpp lives.cpp misuse_events.cpp plain_events.cpp reader.cpp
  root_causes.cpp seek_index.cpp span_events.cpp step_faults.cpp
  store_events.cpp text_file.cpp texts.cpp trace.cpp)
target_link_libraries(lifeline_replay
  PUBLIC lifeline_vocabulary
  PRIVATE third_party::fmt third_party::simdjson)
if(NOT CMAKE_BUILD_TYPE)
  # Every event of a trace goes through here.
  target_compile_options(lifeline_replay PRIVATE -O2)
endif()
lifeline_sanitize(lifeline_replay)
