set(behaviour factory_test.cpp first_fit_test.cpp node_list_test.cpp placement_test.cpp pool_test.cpp)

# Optimised and with recording compiled out: there a compiler drops zeroing, and calls are direct.
# It also runs under Valgrind.
lifeline_add_suite(unrecorded_memory UNSANITIZED SOURCES ${behaviour} LINK lifeline_untraced)
target_sources(unrecorded_memory_test PRIVATE
  ${PROJECT_SOURCE_DIR}/trace/lifeline/memory/first_fit_heap.cpp)
target_compile_definitions(unrecorded_memory_test PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
# The linter reads these files with the other suite.
set_target_properties(unrecorded_memory_test PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

# The models, with a copy of the library that is sanitized too.
set(library factory.cpp first_fit_heap.cpp pages.cpp pool.cpp)
list(TRANSFORM library PREPEND ${PROJECT_SOURCE_DIR}/trace/lifeline/memory/)
add_executable(memory-sanitized programs/sanitized.cpp ${library})
target_link_libraries(memory-sanitized PRIVATE lifeline_vocabulary)
target_compile_definitions(memory-sanitized PRIVATE LIFELINE_NO_RECORDING)
target_compile_options(memory-sanitized PRIVATE
  -Og -fsanitize=address,undefined -fno-sanitize-recover=all)
target_link_options(memory-sanitized PRIVATE
  -fsanitize=address,undefined "LINKER:--wrap=mmap,--wrap=munmap")

lifeline_add_suite(memory SOURCES ${behaviour} programs_test.cpp
  LINK lifeline_under_test lifeline_replay)
target_compile_definitions(memory_test PRIVATE
  COMPILER="${CMAKE_CXX_COMPILER}"
  LIFELINE_COMMAND="$<TARGET_FILE:lifeline>"
  RECORDABLE="$<TARGET_FILE:memory_test>"
  SANITIZED="$<TARGET_FILE:memory-sanitized>"
  UNRECORDED="$<TARGET_FILE:unrecorded_memory_test>"
  UNTRACED_LIBRARY="$<TARGET_FILE:lifeline_untraced>")
add_dependencies(memory_test lifeline memory-sanitized unrecorded_memory_test)
