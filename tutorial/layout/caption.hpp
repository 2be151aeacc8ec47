#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "layout/prose.hpp"
#include "replay/trace.hpp"

namespace lifeline::layout {

/// One plain, printable sentence that says what happens at a step, and why. It gives away nothing
/// that comes later, because the learner may be about to predict it.
std::string caption(const replay::Trace& trace, replay::StepNumber number);

/// Splits a caption or a finding's story at its backquotes: what is between two of them is code.
std::vector<Run> runs_of(std::string_view sentence);

}  // namespace lifeline::layout
