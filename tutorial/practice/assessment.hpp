// Whether a program passes an exercise. Only its trace decides: its text is never looked at.
#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "course/sweep.hpp"
#include "practice/exercise.hpp"

namespace lifeline::practice {

struct Assessment {
  /// The run to look at: the program's own, or else its first with an unsafe throw. Empty if the
  /// file could not even be given to the compiler, and then `trouble` says why.
  std::optional<course::Show> show = {};
  std::string trouble = {};
  std::vector<std::optional<Miss>> misses = {};  ///< For each goal, if the program has run.
  std::optional<course::Sweep> sweep = {};       ///< Tried only when all else is well.

  [[nodiscard]] bool has_run() const { return show && show->has_run(); }
  [[nodiscard]] bool has_passed() const { return failures().empty(); }

  /// "no run"; or the kinds of the findings, "status", and "goal 2" for a missed goal; or "sweep".
  [[nodiscard]] std::vector<std::string> failures() const;

  /// The exit status, unless a finding explains it. It is all there is of a Pascal run-time error.
  [[nodiscard]] int bad_status() const;

  /// The step of `show` at which to start looking.
  [[nodiscard]] replay::StepNumber first_trouble() const;
};

/// Compiles and runs `file`, within limits that soon stop an endless loop. Throws only Cancelled.
Assessment assess(const Exercise& exercise, const std::filesystem::path& file,
                  const std::stop_token& stop = {});

}  // namespace lifeline::practice
