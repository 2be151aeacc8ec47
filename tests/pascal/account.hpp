// A trace, told in the words in which the test programs report on themselves (see report.inc).
#pragma once

#include <string>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::test {

/// The start and the ordinary end of each step that the user wrote, each raise and each catch.
std::string account_of(const replay::Trace& trace);

std::string output_of(const replay::Trace& trace, bool is_error = false);

/// "step level cause" for each step of the life of `object`, indented by their nesting.
std::string life_of(const replay::Trace& trace, replay::Index object);

/// "label @line" for each step of the given kinds.
std::string labels_of(const replay::Trace& trace, const std::vector<replay::StepKind>& kinds);

}  // namespace lifeline::test
