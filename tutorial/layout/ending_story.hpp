#pragma once

#include <string>

#include "replay/faults.hpp"

namespace lifeline::layout {

/// The story of a fault that has no object: a crash, or a stop at a limit.
std::string ending_story(const replay::Trace& trace, const replay::Fault& fault);

}  // namespace lifeline::layout
