#pragma once

#include <cerrno>

namespace lifeline::record {

#ifdef _WIN32
/// Restores what GetLastError returns.
class KeepSystemError {
 public:
  KeepSystemError();
  KeepSystemError(const KeepSystemError&) = delete;
  KeepSystemError& operator=(const KeepSystemError&) = delete;
  ~KeepSystemError();

 private:
  unsigned long saved_;
};
#endif

/// Restores errno when this variable ends. The traced program may be about to read it.
class KeepErrno {
 public:
  KeepErrno() = default;
  KeepErrno(const KeepErrno&) = delete;
  KeepErrno& operator=(const KeepErrno&) = delete;
  ~KeepErrno() { errno = saved_; }

 private:
#ifdef _WIN32
  KeepSystemError system_error_;
#endif
  int saved_ = errno;
};

}  // namespace lifeline::record
