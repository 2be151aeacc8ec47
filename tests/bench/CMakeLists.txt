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

# Two programs, because one has recording compiled out.
add_executable(bench-memory memory_rows.cpp)
target_link_libraries(bench-memory PRIVATE bench-rows lifeline_untraced Boost::headers ${CMAKE_DL_LIBS})

lifeline_add_probed_program(bench-probed lesson_sized.cpp)
add_executable(bench-untraced lesson_sized.cpp)
target_compile_options(bench-untraced PRIVATE -O0 -g)

add_executable(bench-trace
  load_rows.cpp
  probe_rows.cpp)
target_compile_options(bench-trace PRIVATE -O2)
target_link_libraries(bench-trace PRIVATE bench-rows lifeline_test_support)
target_compile_definitions(bench-trace PRIVATE
  PROBED_PROGRAM="$<TARGET_FILE:bench-probed>" UNTRACED_PROGRAM="$<TARGET_FILE:bench-untraced>")
add_dependencies(bench-trace bench-probed bench-untraced)
target_link_libraries(bench-trace PRIVATE lifeline_course)
target_compile_definitions(bench-trace PRIVATE BUSY_PROGRAM="$<TARGET_FILE:busy-program>")
add_dependencies(bench-trace busy-program)

add_executable(bench-event-writer event_writer.cpp)
target_compile_options(bench-event-writer PRIVATE -O2)
target_link_libraries(bench-event-writer PRIVATE lifeline::lifeline)
target_sources(bench-trace PRIVATE record_rows.cpp)
target_compile_definitions(bench-trace PRIVATE EVENT_WRITER="$<TARGET_FILE:bench-event-writer>")
add_dependencies(bench-trace bench-event-writer)

add_executable(bench-scale scale.cpp)
target_link_libraries(bench-scale PRIVATE lifeline_test_support third_party::fmt)
target_compile_definitions(bench-scale PRIVATE
  BUSY_PROGRAM="$<TARGET_FILE:busy-program>" LIFELINE_COMMAND="$<TARGET_FILE:lifeline>")
add_dependencies(bench-scale busy-program lifeline)

add_custom_target(bench DEPENDS bench-memory bench-scale bench-trace)
