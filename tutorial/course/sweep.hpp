// Throwing at every throw point in turn.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "course/show.hpp"

namespace lifeline::course {

/// A finding that has outlived its trace.
struct Report {
  layout::Finding finding;
  std::string file;  ///< The path of the finding's source, as well as it is known.
};

std::vector<Report> reports_of(const Show& show);

struct Trial {
  std::size_t point;  ///< From 1.
  std::string what;
  std::string file;
  std::uint32_t line;
  std::vector<Report> reports = {};  ///< Only those that the program does not have anyway.
};

/// Runs a program once for each of its throw points. It keeps nothing of the show that it is
/// planned from, so it can run on any thread.
class Sweep {
 public:
  /// `show` is of a program, with no injected throw.
  explicit Sweep(const Show& show);

  /// Before `run`. A throw in before-destruction leaks its object, whatever the program does.
  void leave_out_hopeless_points();

  /// Uses all processors. `progress` is told how many are done, from one thread at a time. Throws
  /// whatever `stage_file` does.
  void run(const std::stop_token& stop, const std::function<void(std::size_t)>& progress);

  [[nodiscard]] const Recipe& recipe() const { return recipe_; }
  [[nodiscard]] const std::vector<Trial>& trials() const { return trials_; }
  [[nodiscard]] std::size_t unsafe_points() const;

  /// "2 of 9 throw points are unsafe"
  [[nodiscard]] std::string summary() const;

 private:
  void try_point(Trial& trial, const runner::Built& built, const std::stop_token& stop) const;

  Recipe recipe_;
  std::vector<layout::Finding> usual_;
  std::vector<Trial> trials_;
  bool has_more_points_;
};

}  // namespace lifeline::course
