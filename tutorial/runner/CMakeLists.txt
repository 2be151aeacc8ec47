lifeline_add_part(runner SOURCES child.cpp recording.cpp PUBLIC lifeline_replay)
