lifeline_add_suite(replay SOURCES reader_test.cpp LINK lifeline_replay)
