# What is timed has to be optimised and have recording compiled out, so it gets a library of its own.
find_package(Threads REQUIRED)
get_target_property(sources lifeline_library SOURCES)
list(FILTER sources INCLUDE REGEX "^(memory/(factory|pages|pool)|ownership/weak_table)")
list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/trace/lifeline/)
add_library(lifeline_untraced STATIC ${sources})
target_compile_definitions(lifeline_untraced PUBLIC LIFELINE_NO_RECORDING)
target_compile_options(lifeline_untraced PUBLIC -O2 -fno-sanitize=all)
target_link_options(lifeline_untraced PUBLIC -fno-sanitize=all)
target_include_directories(lifeline_untraced PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(lifeline_untraced PUBLIC lifeline_vocabulary Threads::Threads)

add_executable(measure allocations.cpp main.cpp)
# Inlined into the timed loops, the counting operators would not cost what the usual ones do.
set_target_properties(measure PROPERTIES UNITY_BUILD OFF RUNTIME_OUTPUT_DIRECTORY ${LIFELINE_SHARE})
target_link_libraries(measure PRIVATE lifeline_untraced)
