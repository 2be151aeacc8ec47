// The cases of programs/. A comment `// NAME: KIND` there says that the case NAME has a finding of
// that kind on that line, or with ", anywhere" on any line. It has no others.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "layout/findings.hpp"
#include "support/process.hpp"

namespace lifeline::test {

inline constexpr std::string_view kCaseFolder = LIFELINE_SOURCE_DIR "/tests/findings/programs";

std::vector<std::string> cases_of(const std::string& program);

/// Runs the case, and adds the signal that killed it to its trace, as the runner does.
replay::Trace trace_case(const std::string& program, const std::string& name);

/// Checks the case's findings against the comments in the files that end in `extension`, and
/// returns them.
std::vector<layout::Finding> check_case(const std::string& program, const std::string& name,
                                        std::string_view extension);

/// What another tool prints for a kind of finding.
struct Symptom {
  std::string_view kind;
  std::string_view text;
};

/// Checks that `report` has a symptom of each finding, and none at all if there is no finding.
void check_agreement(const std::vector<layout::Finding>& findings, const std::string& report,
                     const std::vector<Symptom>& symptoms);

}  // namespace lifeline::test
