#pragma once

#include <cerrno>

namespace lifeline::record {

/// Restores errno when this variable ends. The traced program may be about to read it.
class KeepErrno {
 public:
  KeepErrno() = default;
  KeepErrno(const KeepErrno&) = delete;
  KeepErrno& operator=(const KeepErrno&) = delete;
  ~KeepErrno() { errno = saved_; }

 private:
  int saved_ = errno;
};

}  // namespace lifeline::record
