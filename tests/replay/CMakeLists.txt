lifeline_add_suite(replay
  SOURCES lifetimes_test.cpp limits_test.cpp reader_test.cpp saved_traces_test.cpp
  LINK lifeline_replay)
