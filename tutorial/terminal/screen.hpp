#pragma once

#include <cstdint>
#include <string>

#include "course/tour.hpp"
#include "terminal/tty.hpp"

namespace lifeline::terminal {

/// What `step` shows besides the tour's own state.
struct Screen {
  enum class Page : std::uint8_t { steps, text, comparison, help };

  Page page = Page::steps;
  std::size_t scroll = 0;
  std::string notice = {};  ///< In place of the keys at the bottom.

  /// Exactly `size.rows` lines that fit. Brings `scroll` back into range.
  Lines compose(const course::Tour& tour, Size size);
};

}  // namespace lifeline::terminal
