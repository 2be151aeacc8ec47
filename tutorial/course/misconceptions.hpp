// What a learner might expect to happen at a step, in place of what does.
#pragma once

#include <string_view>
#include <vector>

#include "course/lesson.hpp"

namespace lifeline::course {

/// The choices for "what happens next?". Each wrong one is a common belief that the step refutes,
/// with the rule that it overlooks. Its `happens`, if it has one, is the step that it expects.
struct Options {
  Prose right;
  std::vector<Choice> wrong;  ///< The most tempting first. Empty if the step surprises nobody.
};

Options options_at(const replay::Trace& trace, replay::StepNumber number);

}  // namespace lifeline::course
