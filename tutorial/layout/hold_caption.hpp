// The words for a step of one of the library's holders.
#pragma once

#include <string>

#include "layout/label.hpp"

namespace lifeline::layout {

/// "rex", "anna.pet"; "construction" for the count that an interfaced object starts with.
std::string holder_name(const Trace& trace, replay::Holder holder);

/// "rex retains dog: count 2"
std::string hold_label(const Trace& trace, StepNumber number);

std::string hold_caption(const Trace& trace, StepNumber number);

}  // namespace lifeline::layout
