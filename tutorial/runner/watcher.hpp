#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <thread>
#include <utility>
#include <vector>

#include "runner/descriptor.hpp"

namespace lifeline::runner {

/// While it lives, calls `on_save` from a thread of its own when one of the files has been written
/// or replaced. It sleeps in between. Throws std::system_error.
class Watcher {
 public:
  Watcher(const std::vector<std::filesystem::path>& files, std::function<void()> on_save);

 private:
  void watch(const std::stop_token& stop) const;
  [[nodiscard]] bool read_changes() const;

  Descriptor changes_;
  Descriptor alarm_;
  std::set<std::pair<int, std::string>> names_;  // With their folders' watches.
  std::function<void()> on_save_;
  std::jthread thread_;
};

}  // namespace lifeline::runner
