#include "window/job.hpp"

#include <fmt/format.h>

#include <utility>

#include "window/platform.hpp"

namespace lifeline::window {

Job::Job(std::string label, Work work, std::size_t parts)
    : label_(std::move(label)), parts_(parts) {
  std::packaged_task<std::function<void()>(const std::stop_token&, const Progress&)> task(
      std::move(work));
  result_ = task.get_future();
  thread_ = std::jthread([this, task = std::move(task)](const std::stop_token& stop) mutable {
    task(stop, [&](std::uint64_t done, std::uint64_t total) {
      progress_.set({done, total});
      Platform::wake();
      return !stop.stop_requested();
    });
    Platform::wake();
  });
}

std::string Job::label() const {
  const course::Headway progress = progress_.get();
  if (parts_ > 0) return fmt::format("{}: {} of {}", label_, progress.done, parts_);
  return progress.done < progress.total ? fmt::format("{}: {}", label_, progress.label()) : label_;
}

bool Job::is_done() const {
  return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

}  // namespace lifeline::window
