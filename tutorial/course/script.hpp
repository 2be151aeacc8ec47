// A scene's notes and questions, pinned to the steps of one real run.
#pragma once

#include <vector>

#include "course/lesson.hpp"
#include "replay/trace.hpp"

namespace lifeline::course {

using replay::StepNumber;

struct PlacedNote {
  StepNumber step;
  Prose text;
};

struct PlacedQuestion {
  StepNumber step;
  Prose ask;
  std::vector<Choice> choices;
  std::size_t right;    ///< Read from the trace.
  StepNumber evidence;  ///< The later step that shows it.
  Pattern at = {};      ///< How the lesson points at `step`.
};

/// Both lists are in order, with at most one entry a step.
struct Script {
  std::vector<PlacedNote> notes;
  std::vector<PlacedQuestion> questions;
};

/// Throws LessonError, with each file and line, if the scene points at something
/// that does not happen, or if the trace does not make exactly one choice right.
Script resolve(const Scene& scene, const replay::Trace& trace);

}  // namespace lifeline::course
