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
  /// Says of a file's name whether it counts.
  using Filter = std::function<bool(const std::filesystem::path&)>;

  /// With `also`, so do those other files in the same folders that it picks, even new ones.
  Watcher(const std::vector<std::filesystem::path>& files, std::function<void()> on_save,
          Filter also = {});

 private:
  void watch(const std::stop_token& stop) const;
  [[nodiscard]] bool read_changes() const;

  Descriptor changes_;
  Descriptor alarm_;
  std::set<std::pair<int, std::string>> names_;  // With their folders' watches.
  std::function<void()> on_save_;
  Filter also_;
  std::jthread thread_;
};

}  // namespace lifeline::runner
