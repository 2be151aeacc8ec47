// Styled text for a terminal. Escape sequences are made here and in tty.cpp, and nowhere else.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "layout/prose.hpp"
#include "layout/tone.hpp"

namespace lifeline::terminal {

/// The values are the terminal's own codes.
enum class Style : std::uint8_t {
  plain = 0,
  bold = 1,
  faded = 2,
  italic = 3,
  red = 31,
  green = 32,
  yellow = 33,
  blue = 94,
  magenta = 35,
  cyan = 36,
};

Style style_of(layout::Tone tone);

class Line {
 public:
  Line() = default;
  explicit Line(std::string_view text, Style style = Style::plain) { add(text, style); }

  /// Whatever `text` holds, it stays text.
  Line& add(std::string_view text, Style style = Style::plain);
  Line& add(const Line& other);
  Line& pad_to(std::size_t width);

  [[nodiscard]] std::size_t width() const;
  [[nodiscard]] Line shortened(std::size_t width) const;

  /// Broken at spaces into lines that follow `first` and then `rest`. Never empty.
  [[nodiscard]] std::vector<Line> wrapped(std::size_t width, const Line& first = {},
                                          const Line& rest = {}) const;

  /// Without trailing spaces or a newline.
  [[nodiscard]] std::string render(bool colour) const;

 private:
  struct Piece {
    std::string text;
    Style style;
  };
  void add_printable(std::string_view text, Style style);
  [[nodiscard]] std::vector<Line> words() const;

  std::vector<Piece> pieces_;
};

using Lines = std::vector<Line>;

void append(Lines& lines, const Lines& more);

/// `first` stands ahead of the first line, and as many spaces ahead of the others.
Lines set_prose(const layout::Prose& prose, std::size_t width, const Line& first = {},
                Style style = Style::plain);

/// Whether standard output is a terminal that wants colour, by NO_COLOR and TERM.
bool wants_colour();

}  // namespace lifeline::terminal
