#pragma once

#include <functional>
#include <future>
#include <mutex>
#include <stop_token>
#include <string>
#include <thread>

#include "course/headway.hpp"
#include "replay/reader.hpp"

namespace lifeline::window {

/// One thread sets it and another gets it.
class SharedHeadway {
 public:
  void set(course::Headway headway) {
    const std::scoped_lock lock(mutex_);
    headway_ = headway;
  }
  [[nodiscard]] course::Headway get() const {
    const std::scoped_lock lock(mutex_);
    return headway_;
  }

 private:
  mutable std::mutex mutex_;
  course::Headway headway_;
};

/// Work on another thread, so that the window goes on answering. It is cancelled with this
/// variable.
class Job {
 public:
  /// Takes how many of its parts the work has done, or if it has none, how many bytes it has read.
  using Progress = replay::Progress;

  /// Returns what is left to do on the window's thread.
  using Work = std::function<std::function<void()>(const std::stop_token&, const Progress&)>;

  Job(std::string label, Work work, std::size_t parts = 0);

  /// With the progress, if there is any.
  [[nodiscard]] std::string label() const;
  [[nodiscard]] float share() const { return progress_.get().share(); }
  [[nodiscard]] bool is_done() const;

  /// Does what is left, or throws what the work threw.
  void finish() { result_.get()(); }

 private:
  std::string label_;
  std::size_t parts_;
  SharedHeadway progress_;
  std::future<std::function<void()>> result_;
  std::jthread thread_;
};

}  // namespace lifeline::window
