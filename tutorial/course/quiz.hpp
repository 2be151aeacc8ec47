// Questions for a program that no lesson was written for.
#pragma once

#include <vector>

#include "course/script.hpp"

namespace lifeline::course {

/// "What happens next?", asked ahead of the steps that people get wrong. The same trace always gets
/// the same questions, in order and with at most one a step. No kind of step comes up often.
std::vector<PlacedQuestion> quiz_for(const replay::Trace& trace);

}  // namespace lifeline::course
