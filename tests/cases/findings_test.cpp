// Each case has the findings that its name says, and AddressSanitizer agrees where it can.
#include <doctest/doctest.h>

#include <algorithm>
#include <set>

#include "cases/cases.hpp"
#include "support/address_sanitizer.hpp"

namespace lifeline::test {
namespace {

const std::set<std::string> kUnseenBySanitizer = {
    "use-after-free.erase_in_loop",                  // The compiled library advances the iterator.
    "use-after-free.kept_by_weak_ptr",               // The storage lasts as long as the weak_ptr.
    "use-before-construction.static_defined_later",  // It checks only across source files.
    "use-before-construction.static_string",
    "use-after-free.static_order",           // The storage of a destroyed static remains.
    "use-before-construction.member_order",  // The storage is there before the member is.
};

std::string kind_of(const std::string& name) { return name.substr(0, name.find('.')); }

std::vector<std::string> faulty_cases() {
  std::vector<std::string> names = case_names();
  std::erase_if(names, [](const std::string& name) { return kind_of(name) == "none"; });
  return names;
}

std::string listed(const std::vector<int>& numbers) {
  std::string text;
  for (const int number : numbers) text += std::to_string(number) + ' ';
  return text;
}

std::string printed(const replay::Trace& trace) {
  std::string text;
  for (const replay::Output& output : trace.outputs) {
    if (!output.is_error) text += output.text;
  }
  return text;
}

TEST_CASE("a faulty case has findings of its kind only, at the lines that are marked with it") {
  for (const std::string& name : faulty_cases()) {
    INFO(name);
    std::vector<int> lines;
    for (const CaseFinding& finding : findings_of_case(name)) {
      CHECK_MESSAGE(finding.kind == kind_of(name), finding.message);
      lines.push_back(finding.line);
    }
    std::ranges::sort(lines);
    if (const auto marked = lines_with(name, "  // " + kind_of(name)); marked.empty()) {
      CHECK(lines.size() == 1);
    } else {
      CHECK(listed(lines) == listed(marked));
    }
  }
}

TEST_CASE("AddressSanitizer reports each faulty case that it can see") {
  for (const std::string& name : faulty_cases()) {
    if (kUnseenBySanitizer.contains(name)) continue;
    INFO(name);
    const std::string report = run_case_sanitized(name).err;
    CHECK_MESSAGE(has_symptom(report, kind_of(name)), report);
  }
}

TEST_CASE("a correct case has no finding, and the output and status that it has untraced") {
  for (const std::string& name : case_names("none.")) {
    INFO(name);
    for (const CaseFinding& finding : findings_of_case(name)) FAIL_CHECK(finding.message);
    const Outcome untraced = run_case_sanitized(name);
    CHECK(untraced.err == "");
    const replay::Trace trace = trace_of_case(name);
    CHECK(printed(trace) == untraced.out);
    CHECK(trace.ending.kind == replay::Ending::Kind::exit);
    CHECK(trace.ending.code == untraced.status);
  }
}

}  // namespace
}  // namespace lifeline::test
