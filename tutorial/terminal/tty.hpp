#pragma once

#include <optional>
#include <string>

#include "terminal/line.hpp"

namespace lifeline::terminal {

struct Size {
  std::size_t columns;
  std::size_t rows;
};

/// The terminal, taken over: single keys, no echo, a screen of its own. It is put back when this
/// variable ends, while the program is suspended, and on any signal that can be caught. Only one
/// may exist.
class Tty {
 public:
  /// Whether standard input and output are a terminal that can do this.
  static bool is_available();

  Tty();
  Tty(const Tty&) = delete;
  Tty& operator=(const Tty&) = delete;
  ~Tty();

  [[nodiscard]] static Size size();

  /// Replaces the screen. The lines must fit it.
  void draw(const Lines& lines) const;

  /// Waits for the bytes of some keys. They are empty if the screen only has to be drawn again, and
  /// missing once the terminal is gone. The wait also ends while the descriptor `alarm` can be
  /// read, and after `seconds`.
  [[nodiscard]] static std::optional<std::string> read(int alarm = -1,
                                                       std::optional<double> seconds = {});

 private:
  bool colour_ = wants_colour();
};

}  // namespace lifeline::terminal
