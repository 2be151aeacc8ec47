#include "window/job.hpp"

#include <utility>

#include "window/platform.hpp"

namespace lifeline::window {

Job::Job(std::string label, course::Staging staging, Use use)
    : label_(std::move(label)), use_(std::move(use)) {
  std::packaged_task<course::Show(std::stop_token)> task(std::move(staging));
  result_ = task.get_future();
  thread_ = std::jthread([task = std::move(task)](std::stop_token stop) mutable {
    task(std::move(stop));
    Platform::wake();
  });
}

bool Job::is_done() const {
  return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

}  // namespace lifeline::window
