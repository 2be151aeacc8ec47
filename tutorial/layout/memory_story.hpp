#pragma once

#include <string_view>

#include "replay/faults.hpp"

namespace lifeline::layout {

/// The template of the story, for a fault of an instance that is told differently because of where
/// the instance lies. Empty for any other. `story_of` fills it in.
std::string_view placed_story(const replay::Trace& trace, const replay::Fault& fault);

}  // namespace lifeline::layout
