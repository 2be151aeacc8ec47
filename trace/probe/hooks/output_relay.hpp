// A process that stands between the program's children and the files that they print to.
//
// It hands on every byte at once, whatever the program is doing and even after it has ended, and
// keeps a copy in shared memory. The program gets no SIGCHLD from it, cannot `wait` for it, and
// holds no descriptor for it.
#pragma once

#include <sys/types.h>

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>

namespace lifeline::probe {

/// Use it only while Busy, and with cancellation off.
class OutputRelay {
 public:
  struct Piece {
    std::size_t channel;
    std::string_view text;  ///< It lives as long as the relay.
  };

  /// Each of the two channels leads to one of these descriptors, or is unused if that is negative.
  /// Null if the system has no room for it.
  static std::unique_ptr<OutputRelay> start(std::array<int, 2> targets);

  OutputRelay() = default;
  OutputRelay(const OutputRelay&) = delete;
  OutputRelay& operator=(const OutputRelay&) = delete;
  ~OutputRelay();

  /// The descriptor to write to. It is a terminal if the channel's target is one, or else a pipe.
  [[nodiscard]] int input(std::size_t channel) const { return inputs_[channel]; }

  /// The process ends once these, and all copies of them, are closed.
  void close_inputs();

  /// Waits until it has handed on all that was written before. Returns whether it is still running.
  bool catch_up();

  /// The oldest text that this has not returned yet.
  std::optional<Piece> next_piece();

  /// Whether it has handed on more than the 16 MB that it can keep.
  [[nodiscard]] bool has_dropped_text() const;

  /// What the two processes share.
  struct Log;

 private:
  Log* log_ = nullptr;
  pid_t process_ = 0;
  std::array<int, 2> inputs_{-1, -1};
  std::size_t taken_ = 0;  // Bytes of the log.
};

/// A copy that closes on exec, with a number that the program's own files are unlikely to want.
int copy_out_of_the_way(int descriptor);

}  // namespace lifeline::probe
