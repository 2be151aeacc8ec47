// An exercise as its author wrote it. docs/practice.md describes the folder.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "practice/goal.hpp"

namespace lifeline::practice {

struct Exercise {
  std::string id;
  std::filesystem::path folder;
  std::filesystem::path starter = {};
  std::filesystem::path solution = {};
  std::string title = {};
  std::string part = {};    ///< Of the course.
  std::string lesson = {};  ///< The id of the one that teaches it.
  layout::Prose task = {};
  std::vector<Goal> goals = {};  ///< Never empty.
  bool needs_sweep = false;
  std::vector<std::string> starter_fails = {};  ///< As `Assessment::failures` names them.
  std::vector<layout::Prose> hints = {};        ///< Each gives away more than the one before.
  layout::Prose explanation = {};               ///< Of the solution.
};

/// Reads `folder`/exercise.md. Throws std::runtime_error with the file and line of a mistake.
Exercise load_exercise(const std::filesystem::path& folder);

/// Those in the subfolders of `folder`, in the order of their names. Never empty.
std::vector<Exercise> load_exercises(const std::filesystem::path& folder);

/// The starter as a learner gets it: without the linter's exemptions, which point at the mistake.
std::string starter_text(const Exercise& exercise);

}  // namespace lifeline::practice
