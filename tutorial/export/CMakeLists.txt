lifeline_add_part(export SOURCES whole_file.cpp)
