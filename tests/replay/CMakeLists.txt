lifeline_add_suite(replay
  SOURCES copies_test.cpp leaks_test.cpp lifetimes_test.cpp limits_test.cpp misuse_test.cpp
          reader_test.cpp root_causes_test.cpp saved_traces_test.cpp
  LINK lifeline_layout)
