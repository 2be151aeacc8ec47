#pragma once

#include <string>

#include "replay/trace.hpp"

namespace lifeline::layout {

/// One plain, printable sentence that says what happens at a step, and why. It gives away nothing
/// that comes later, because the learner may be about to predict it.
std::string caption(const replay::Trace& trace, replay::StepNumber number);

}  // namespace lifeline::layout
