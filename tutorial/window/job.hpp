#pragma once

#include <atomic>
#include <functional>
#include <future>
#include <stop_token>
#include <string>
#include <thread>

namespace lifeline::window {

/// Work on another thread, so that the window goes on answering. It is cancelled with this
/// variable.
class Job {
 public:
  /// Takes how many of its parts the work has done.
  using Progress = std::function<void(std::size_t)>;

  /// Returns what is left to do on the window's thread.
  using Work = std::function<std::function<void()>(const std::stop_token&, const Progress&)>;

  Job(std::string label, Work work, std::size_t parts = 0);

  /// With the progress, if the work has parts.
  [[nodiscard]] std::string label() const;
  [[nodiscard]] bool is_done() const;

  /// Does what is left, or throws what the work threw.
  void finish() { result_.get()(); }

 private:
  std::string label_;
  std::size_t parts_;
  std::atomic<std::size_t> done_ = 0;
  std::future<std::function<void()>> result_;
  std::jthread thread_;
};

}  // namespace lifeline::window
