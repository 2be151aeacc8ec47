#pragma once

#include <chrono>
#include <string>

#include "course/headway.hpp"

namespace lifeline::terminal {

/// A line on standard error that tells how far a long read is. It is wiped when this variable ends.
/// Nothing is written unless standard error is a terminal, and ours to write on.
class Meter {
 public:
  /// `name` must be printable.
  explicit Meter(std::string name) : name_(std::move(name)) {}
  Meter(const Meter&) = delete;
  Meter& operator=(const Meter&) = delete;
  ~Meter();

  void show(course::Headway headway);

 private:
  using Clock = std::chrono::steady_clock;

  std::string name_;
  Clock::time_point due_ = Clock::now() + course::Headway::kUnnoticed;
  std::size_t width_ = 0;  // Of what is on the screen.
};

}  // namespace lifeline::terminal
