// Compiled into each sanitized program, so that it needs no environment. The usual exit status of a
// report, 1, would pass for the command's "findings".
#include <cstdlib>

// NOLINTBEGIN(*-reserved-identifier,*-identifier-naming,cert-dcl*)
extern "C" {

const char* __asan_default_options() {
  return "exitcode=99:log_path='" LIFELINE_REPORTS "':detect_leaks=" LIFELINE_DETECT_LEAKS
         ":allocator_may_return_null=1";
}

// Mesa's driver leaks, and is unloaded by then, so no suppression can name it.
int __lsan_is_turned_off() { return std::getenv("DISPLAY") != nullptr ? 1 : 0; }

const char* __ubsan_default_options() {
  return "exitcode=99:log_path='" LIFELINE_REPORTS "':print_stacktrace=1";
}
}
// NOLINTEND(*-reserved-identifier,*-identifier-naming,cert-dcl*)
