#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "course/tour.hpp"
#include "terminal/tty.hpp"

namespace lifeline::terminal {

Line rule(std::size_t width);

/// Exactly `rows` of `lines`. If there are more, the last row says so.
Lines scrolled(Lines lines, std::size_t rows, std::size_t& scroll);

/// All that a terminal gets if it is too small.
std::optional<Lines> plea_for_room(Size size);

/// What `step` shows besides the tour's own state.
struct Screen {
  enum class Page : std::uint8_t { steps, text, comparison, help };

  Page page = Page::steps;
  std::size_t scroll = 0;
  std::string notice = {};  ///< In place of the keys at the bottom.
  bool is_picture_large = false;
  std::optional<std::size_t> picture_scroll = {};  ///< Empty to follow the step.

  /// Whether the arrow keys scroll the picture. A question needs them, and the room, for itself.
  [[nodiscard]] bool shows_large_picture(const course::Tour& tour) const;

  /// Goes to a page, and forgets where it was scrolled to.
  void turn_to(Page next) { *this = {.page = next, .is_picture_large = is_picture_large}; }

  /// Exactly `size.rows` lines that fit. Brings `scroll` back into range.
  Lines compose(const course::Tour& tour, Size size);
};

}  // namespace lifeline::terminal
