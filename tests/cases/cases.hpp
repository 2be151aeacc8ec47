// The programs of programs/, run through the built command as a user would run them. A case is
// named KIND.topic, where KIND is the kind of its findings or `none`.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "replay/trace.hpp"
#include "support/process.hpp"

namespace lifeline::test {

struct CaseFinding {
  std::string kind;
  int line = 0;
  std::string message;
};

/// The names of the cases that start with `prefix`, in order.
std::vector<std::string> case_names(std::string_view prefix = {});

std::string case_path(const std::string& name);

/// The numbers of the lines of the case that contain `text`.
std::vector<int> lines_with(const std::string& name, std::string_view text);

/// What `lifeline check --json` finds, given these further options.
std::vector<CaseFinding> findings_of_case(const std::string& name,
                                          const std::vector<std::string>& options = {});

/// The trace that `lifeline export` writes, given these further options.
replay::Trace trace_of_case(const std::string& name, const std::vector<std::string>& options = {});

/// Builds the case with AddressSanitizer and nothing of Lifeline's, and runs it.
Outcome run_case_sanitized(const std::string& name);

}  // namespace lifeline::test
