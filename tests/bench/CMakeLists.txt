add_executable(busy-program busy_program.cpp)
target_link_libraries(busy-program PRIVATE lifeline::lifeline)

find_package(benchmark CONFIG QUIET)
find_package(Boost CONFIG QUIET)
if(NOT benchmark_FOUND OR NOT Boost_FOUND)
  message(STATUS "No benchmarks: they need Google Benchmark and Boost, which tests/bench/run installs")
  return()
endif()

add_library(bench-rows STATIC rows.cpp)
target_link_libraries(bench-rows PUBLIC benchmark::benchmark)

# The rows are in three programs. This one has recording compiled out.
add_executable(bench-memory memory_rows.cpp)
target_link_libraries(bench-memory PRIVATE bench-rows lifeline_untraced Boost::headers ${CMAKE_DL_LIBS})

# This one times other programs. It has to stay small, or starting them would take longer than they run.
lifeline_add_probed_program(bench-probed lesson_sized.cpp)
add_executable(bench-untraced lesson_sized.cpp)
target_compile_options(bench-untraced PRIVATE -O0 -g)
add_executable(bench-library-work library_work.cpp)
target_compile_options(bench-library-work PRIVATE -O0 -g)
add_executable(bench-event-writer event_writer.cpp)
target_compile_options(bench-event-writer PRIVATE -O2)
target_link_libraries(bench-event-writer PRIVATE lifeline::lifeline)

add_executable(bench-record probe_rows.cpp record_rows.cpp)
target_link_libraries(bench-record PRIVATE bench-rows lifeline_test_support)
target_compile_definitions(bench-record PRIVATE EVENT_WRITER="$<TARGET_FILE:bench-event-writer>"
  PROBED_PROGRAM="$<TARGET_FILE:bench-probed>" UNTRACED_PROGRAM="$<TARGET_FILE:bench-untraced>"
  LIBRARY_WORK_PROGRAM="$<TARGET_FILE:bench-library-work>" LIFELINE_COMMAND="$<TARGET_FILE:lifeline>")
add_dependencies(bench-record bench-event-writer bench-library-work bench-probed bench-untraced lifeline)

# This one holds long traces.
add_executable(bench-trace load_rows.cpp)
target_compile_options(bench-trace PRIVATE -O2)
target_link_libraries(bench-trace PRIVATE bench-rows lifeline_test_support lifeline_course)
target_compile_definitions(bench-trace PRIVATE BUSY_PROGRAM="$<TARGET_FILE:busy-program>")
add_dependencies(bench-trace busy-program)
if(LIFELINE_GUI)
  target_sources(bench-trace PRIVATE frame_rows.cpp)
  target_link_libraries(bench-trace PRIVATE lifeline_window third_party::imgui)
  target_compile_definitions(bench-trace PRIVATE SHARE_FOLDER="${LIFELINE_SHARE}")
endif()

add_executable(bench-scale scale.cpp)
target_link_libraries(bench-scale PRIVATE lifeline_test_support third_party::fmt)
target_compile_definitions(bench-scale PRIVATE
  BUSY_PROGRAM="$<TARGET_FILE:busy-program>" LIFELINE_COMMAND="$<TARGET_FILE:lifeline>")
add_dependencies(bench-scale busy-program lifeline)

add_custom_target(bench DEPENDS bench-memory bench-record bench-scale bench-trace)
