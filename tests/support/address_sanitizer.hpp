// AddressSanitizer as a second opinion on a program's findings.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/process.hpp"

namespace lifeline::test {

/// Runs a program that was built with the sanitizer. Its report is in `err`.
inline Outcome run_sanitized(std::vector<std::string> arguments, std::string folder = {}) {
  // What is left on the stack at the end would hide leaks.
  return run({std::move(arguments),
              {"ASAN_OPTIONS=detect_stack_use_after_return=1:handle_abort=1",
               "LSAN_OPTIONS=use_stacks=0:use_registers=0"},
              "",
              std::move(folder)});
}

/// Whether the report has what the sanitizer prints for this kind of finding.
inline bool has_symptom(std::string_view report, std::string_view kind) {
  static const std::vector<std::pair<std::string_view, std::string_view>> symptoms = {
      {"use-after-free", "heap-use-after-free"},
      {"use-after-free", "stack-use-after-scope"},
      {"use-after-free", "stack-use-after-return"},
      {"use-after-free", "container-overflow"},
      // A removed element is called this if it lies in the last eight bytes of a vector's buffer.
      {"use-after-free", "heap-buffer-overflow"},
      {"null-use", "address points to the zero page"},
      {"out-of-bounds", "-buffer-overflow"},
      {"out-of-bounds", "container-overflow"},
      // From GCC 15, the standard library's assertions stop these two before the sanitizer can.
      {"null-use", "' failed."},
      {"out-of-bounds", "' failed."},
      {"double-free", "attempting double-free"},
      {"double-free", "heap-use-after-free"},
      {"invalid-free", "not malloc()-ed"},
      {"invalid-free", "alloc-dealloc-mismatch"},
      {"invalid-free", "new-delete-type-mismatch"},
      {"skipped-destructor", "new-delete-type-mismatch"},
      {"leak", "Direct leak"},
      {"cycle", "Indirect leak"},
      {"crash", "terminate called"}};
  return std::ranges::any_of(symptoms, [&](const auto& symptom) {
    return symptom.first == kind && contains(report, symptom.second);
  });
}

}  // namespace lifeline::test
