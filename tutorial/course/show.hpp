#pragma once

#include <string>
#include <vector>

#include "course/script.hpp"
#include "layout/charts/chart.hpp"
#include "layout/findings.hpp"
#include "runner/diagnostics.hpp"
#include "runner/recording.hpp"

namespace lifeline::course {

/// How to come by a trace. If the program's one source is in no language, it is a trace file.
struct Recipe {
  runner::Program program = {};
  runner::RunOptions options = {};

  [[nodiscard]] const std::filesystem::path& file() const { return program.sources.front(); }
  [[nodiscard]] bool is_program() const;

  /// The same with an exception injected at that throw point; at none for zero.
  [[nodiscard]] Recipe throwing_at(std::size_t point) const;
};

/// A recording with whatever a lesson has to say about it.
struct Show {
  std::string name;  ///< "LESSON/SCENE", or the file's name.
  std::string title;
  Prose text;
  runner::Recording recording;
  Script script = {};
  Recipe recipe = {};
  std::vector<runner::Diagnostic> errors = {};  ///< Why it did not compile.
  std::vector<layout::Finding> findings = {};
  std::string view = {};  ///< The name of the picture that it opens with.
  std::optional<layout::Chart> chart = {};
  std::vector<std::string> unchecked = {};  ///< What `findings` does not cover, in sentences.

  [[nodiscard]] const std::string& why_not_run() const { return text.back().runs.front().text; }
  [[nodiscard]] bool has_run() const {
    return recording.trace.ending.kind != replay::Ending::Kind::not_run;
  }
};

/// Runs a learner's program, or loads a trace. Throws whatever `runner::record` does.
Show stage_file(const Recipe& recipe);

/// The same for a program that has been built.
Show stage_built(const Recipe& recipe, const runner::Built& built);

/// The same, but a program that does not compile gives its source and its errors.
Show stage_file_or_errors(const Recipe& recipe);

/// Runs a scene, with the flags and options of `wishes`. If they change its steps, its notes and
/// questions are left out. If its compiler is missing, the show has its source and says so.
Show stage_scene(const Scene& scene, std::string name, Recipe wishes);

}  // namespace lifeline::course
