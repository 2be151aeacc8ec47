// The parts of a lesson's file that other files have too. Each throws std::runtime_error with the
// line of a mistake.
#pragma once

#include "course/settings.hpp"

namespace lifeline::course {

Prose read_prose(const Settings& settings);
Anchor read_anchor(const Settings& settings);

}  // namespace lifeline::course
