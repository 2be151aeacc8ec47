// Keeps pthread_cancel from acting inside the recorder or the probe.
#pragma once

#if __has_include(<pthread.h>) && !defined(_WIN32)
#include <pthread.h>
#endif

namespace lifeline::record {

/// While this variable lives, a request to cancel the thread waits for the program's own next
/// cancellation point. Put one around every call that opens, reads, writes or closes a file, or
/// that sleeps.
class NoCancellation {
 public:
  NoCancellation(const NoCancellation&) = delete;
  NoCancellation& operator=(const NoCancellation&) = delete;

#if defined(PTHREAD_CANCEL_DISABLE) && !defined(_WIN32)
  NoCancellation() { pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &before_); }
  ~NoCancellation() { pthread_setcancelstate(before_, &before_); }

 private:
  int before_ = PTHREAD_CANCEL_ENABLE;
#else
  NoCancellation() {}  // NOLINT(*-use-equals-default): or the variable would count as unused.
#endif
};

}  // namespace lifeline::record
