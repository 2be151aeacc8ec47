#pragma once

#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>

namespace lifeline::runner {

/// Owns a file descriptor.
class Descriptor {
 public:
  /// Takes the result of a system call, and throws std::system_error with `purpose` if it failed.
  Descriptor(int number, const char* purpose) : number_(number) {
    if (number < 0) throw std::system_error(errno, std::generic_category(), purpose);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }

  [[nodiscard]] int number() const { return number_; }

  /// A name by which this process and its children can open the same file.
  [[nodiscard]] std::string path() const {
    return "/proc/" + std::to_string(getpid()) + "/fd/" + std::to_string(number_);
  }

 private:
  int number_;
};

}  // namespace lifeline::runner
