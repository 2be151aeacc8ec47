// Keeps the probe from tracing itself, and threads from recording at once.
#pragma once

#include <mutex>

#include "lifeline/record/immortal.hpp"
#include "lifeline/record/keep_errno.hpp"
#include "lifeline/record/probe.hpp"
#include "lifeline/record/recorder.hpp"

namespace lifeline::probe {

/// Marks the probe's own work on this thread. That work allocates, and shares the standard
/// library's instrumented templates with the program, so it would otherwise trace itself.
class Busy {
 public:
  Busy() { busy = true; }
  Busy(const Busy&) = delete;
  Busy& operator=(const Busy&) = delete;
  ~Busy() { busy = was_busy_; }

  static bool is_set() { return busy; }

  /// Whether a hook has been reached by the program, while it is being traced.
  static bool may_start() {
    return !busy && record::attached_probe != nullptr && record::recording();
  }

 private:
  static inline constinit thread_local bool busy = false;
  bool was_busy_ = busy;
  record::KeepErrno keep_;
};

/// Guards the objects and all that is known about them. Take it only while Busy.
[[nodiscard]] inline std::unique_lock<std::mutex> lock_objects() {
  struct Objects {
    std::mutex mutex;
  };
  return std::unique_lock(record::immortal<Objects>().mutex);
}

}  // namespace lifeline::probe
