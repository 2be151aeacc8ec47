// Compares what Lifeline and AddressSanitizer say about a twin with what was planted in it.
#pragma once

#include <string>
#include <vector>

#include "generated/generator.hpp"

namespace lifeline::generated {

struct Found {
  std::string kind;
  int line = 0;
};

/// Empty if the findings are just the planted one. Otherwise a line on how they differ.
std::string findings_disagreement(const Twin& twin, const std::vector<Found>& findings);

/// Empty if AddressSanitizer's report is empty for a correct twin, or for a faulty one has a
/// symptom of the planted kind and the planted line in a stack. A fault that it may not see needs
/// no report.
std::string sanitizer_disagreement(const Twin& twin, const std::string& report);

}  // namespace lifeline::generated
