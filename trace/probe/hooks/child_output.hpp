// Records what the program's child processes print, at the line that started them.
#pragma once

#include <array>

namespace lifeline::probe {

/// Make one around a call that starts a process. While it lives, those of the descriptors 1 and 2
/// that lead to the program's output lead to an OutputRelay, and the child inherits that.
class RelayedStreams {
 public:
  RelayedStreams();
  RelayedStreams(const RelayedStreams&) = delete;
  RelayedStreams& operator=(const RelayedStreams&) = delete;
  ~RelayedStreams();

  /// For the child of a fork: the descriptors stay with the relay.
  void keep() { is_kept_ = true; }

 private:
  std::array<int, 2> originals_{-1,
                                -1};  // Copies of the descriptors 1 and 2, if they are replaced.
  bool is_kept_ = false;
};

/// Waits until all that the children have printed so far has reached its file, and records it. It
/// costs next to nothing when there are none.
void record_child_output();

}  // namespace lifeline::probe
