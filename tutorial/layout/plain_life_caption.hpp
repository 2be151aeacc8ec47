#pragma once

#include <string>

#include "replay/trace.hpp"

namespace lifeline::layout {

/// The caption of the first step of a constructor, an assignment, a destructor, operator new or
/// operator delete.
std::string plain_life_caption(const replay::Trace& trace, const replay::Span& span);

}  // namespace lifeline::layout
