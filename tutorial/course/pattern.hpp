// How a lesson points at steps: by what happens in them, never by their numbers.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "replay/trace.hpp"

namespace lifeline::course {

/// Matches the steps that agree with each of its parts that is not empty.
struct Pattern {
  std::string step;                  ///< One of `step_words()`.
  std::string object = {};           ///< By its name in the views.
  std::string name = {};             ///< Of the class, function, field, variable or exception type.
  std::string text = {};             ///< A part of what is printed.
  std::size_t nth = 1;               ///< Which of the matching steps is meant, where only one is.
  std::string type = {};             ///< Of the object.
  std::string cause = {};            ///< Of a step that starts.
  std::vector<Pattern> inside = {};  ///< Each must match the start of a span around the step.
};

std::vector<std::string_view> step_words();

/// The matching steps that come after the step `after`.
std::vector<replay::StepNumber> find_steps(const replay::Trace& trace, const Pattern& pattern,
                                           replay::StepNumber after);

}  // namespace lifeline::course
