// A lesson's text, ready to be set in any width.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lifeline::layout {

enum class Emphasis : std::uint8_t { none, bold, italic, code };

struct Run {
  std::string text;  ///< Printable.
  Emphasis emphasis = Emphasis::none;
};

struct Paragraph {
  std::vector<Run> runs;
  std::string marker = {};  ///< "•" or "1." for an item of a list.
  bool is_listing = false;  ///< One line of a code block.
};

using Prose = std::vector<Paragraph>;

}  // namespace lifeline::layout
