#pragma once

#include <optional>
#include <string>

#include "replay/trace.hpp"

namespace lifeline::layout {

/// The caption of a step that is about plain C++, in that language's words; otherwise nothing.
std::optional<std::string> plain_caption(const replay::Trace& trace, replay::StepNumber number);

}  // namespace lifeline::layout
