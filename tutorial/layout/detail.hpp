#pragma once

#include <string>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::layout {

/// What there is to know about a step, and about the span that it starts. All printable.
struct Detail {
  std::string title;
  std::string caption;
  std::vector<std::string> facts;
};

/// Tells nothing of what happens after the step `horizon`.
Detail detail_of(const replay::Trace& trace, replay::StepNumber number, replay::StepNumber horizon);

}  // namespace lifeline::layout
