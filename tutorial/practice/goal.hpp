// Something that a learner's program must do, said in terms of its trace.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "course/settings.hpp"

namespace lifeline::practice {

struct Goal {
  layout::Prose text;
  std::vector<course::Pattern> order = {};    ///< Each must match a step after that of the last.
  std::optional<course::Pattern> count = {};  ///< Must match from `least` to `most` steps.
  std::size_t least = 0;
  std::size_t most = std::numeric_limits<std::size_t>::max();
};

/// Throws std::runtime_error with the line of a mistake.
Goal read_goal(const course::Settings& settings);

struct Miss {
  std::string sentence;     ///< What the run does instead.
  replay::StepNumber step;  ///< A good place to start looking.
};

/// Empty if the trace meets the goal.
std::optional<Miss> miss_of(const Goal& goal, const replay::Trace& trace);

}  // namespace lifeline::practice
