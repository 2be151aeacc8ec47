#include <doctest/doctest.h>

#include "findings/cases.hpp"

namespace lifeline::test {
namespace {

TEST_CASE("each C++ case has the findings that it declares, and AddressSanitizer agrees") {
  const std::vector<Symptom> symptoms = {{"leak", "detected memory leaks"},
                                         {"cycle", "Indirect leak"},
                                         {"double-free", "attempting double-free"},
                                         {"double-free", "heap-use-after-free"},
                                         {"use-after-free", "heap-use-after-free"},
                                         {"use-after-free", "stack-use-after-"},
                                         {"use-after-free", "use-after-poison"},
                                         {"out-of-bounds", "buffer-overflow"},
                                         {"invalid-free", "not malloc()-ed"},
                                         {"invalid-free", "alloc-dealloc-mismatch"},
                                         {"skipped-destructor", "new-delete-type-mismatch"},
                                         {"skipped-destructor", "detected memory leaks"},
                                         {"overwritten-object", "detected memory leaks"},
                                         {"null-use", "SEGV"},
                                         {"crash", "SEGV"},
                                         {"crash", "terminate called"}};
  for (const std::string& name : cases_of(PROGRAMS "/findings-cases")) {
    INFO(name);
    const auto findings = check_case(PROGRAMS "/findings-cases", name, ".hpp");
    // Where no call is running at the end, what is left on the stack would hide leaks.
    const bool has_running_calls = name == "exit" || name == "thread-still-running";
    const Outcome sanitized =
        run({{PROGRAMS "/findings-cases-sanitized", name},
             {"LIFELINE_TRACE", "ASAN_OPTIONS=symbolize=0:detect_stack_use_after_return=1",
              has_running_calls ? "LSAN_OPTIONS" : "LSAN_OPTIONS=use_stacks=0:use_registers=0"}});
    check_agreement(findings, sanitized.err, symptoms);
  }
}

}  // namespace
}  // namespace lifeline::test
