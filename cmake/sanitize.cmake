# With LIFELINE_SANITIZE, the targets given to lifeline_sanitize get AddressSanitizer and UBSan.
# The probe and the programs that it follows cannot: it has an operator new of its own, and reads
# their frames.

# lifeline_sanitize(TARGET [LEAKS_ON_PURPOSE])
function(lifeline_sanitize target)
  if(NOT LIFELINE_SANITIZE)
    return()
  endif()
  cmake_parse_arguments(PARSE_ARGV 1 arg LEAKS_ON_PURPOSE "" "")
  set(sanitizers -fsanitize=address,undefined)
  # -Og compiles almost as fast as -O0, and twice as fast as -O1.
  target_compile_options(${target} PRIVATE -Og -g1 ${sanitizers} -fno-sanitize-recover=all)
  # As shared libraries, the two do not agree on where reports go.
  target_link_options(${target} PUBLIC ${sanitizers} -static-libasan -static-libubsan)

  get_target_property(type ${target} TYPE)
  if(type STREQUAL "EXECUTABLE")
    target_sources(${target} PRIVATE ${PROJECT_SOURCE_DIR}/tests/support/sanitizer_options.cpp)
    target_compile_definitions(${target} PRIVATE
      LIFELINE_REPORTS="${PROJECT_BINARY_DIR}/sanitizer-report"
      LIFELINE_DETECT_LEAKS="$<NOT:$<BOOL:${arg_LEAKS_ON_PURPOSE}>>")
  endif()
endfunction()
