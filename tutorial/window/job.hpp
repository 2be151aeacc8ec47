#pragma once

#include <functional>
#include <future>
#include <string>
#include <thread>

#include "course/tour.hpp"

namespace lifeline::window {

/// Makes a show on another thread, so that the window goes on answering. It is cancelled with this
/// variable.
class Job {
 public:
  using Use = std::function<void(course::Show)>;

  Job(std::string label, course::Staging staging, Use use);

  [[nodiscard]] const std::string& label() const { return label_; }
  [[nodiscard]] bool is_done() const;

  /// Hands the show to `use`, or throws what its making threw.
  void finish() { use_(result_.get()); }

 private:
  std::string label_;
  Use use_;
  std::future<course::Show> result_;
  std::jthread thread_;
};

}  // namespace lifeline::window
