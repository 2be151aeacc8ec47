#include "terminal/screen.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "terminal/keys.hpp"
#include "terminal/panes.hpp"

namespace lifeline::terminal {
namespace {

constexpr Size kSmallest{40, 12};
constexpr std::size_t kLongestProse = 100;

Line rule(std::size_t width) {
  Line line;
  for (std::size_t i = 0; i < width; ++i) line.add("─", Style::faded);
  return line;
}

/// Exactly `rows` of `lines`. If there are more, the last row says so.
Lines scrolled(Lines lines, std::size_t rows, std::size_t& scroll) {
  const std::size_t furthest = lines.size() - std::min(lines.size(), rows);
  scroll = std::min(scroll, furthest);
  lines.erase(lines.begin(), lines.begin() + static_cast<std::ptrdiff_t>(scroll));
  lines.resize(rows);
  if (scroll < furthest) lines.back() = Line("↓ more", Style::yellow);
  return lines;
}

Lines narration(const course::Tour& tour, std::size_t width) {
  const course::Player& player = tour.player();
  Lines lines = caption_pane(player, width);
  if (player.position() == 1) append(lines, set_prose(player.show().text, width));
  append(lines, guidance_pane(player, player.guidance(), width));
  append(lines, closing_pane(tour, width));
  return lines;
}

Lines side_by_side(Lines left, Lines right, std::size_t left_width, std::size_t rows) {
  left.resize(rows);
  right.resize(rows);
  for (std::size_t i = 0; i < rows; ++i) {
    left[i].pad_to(left_width).add(" │ ", Style::faded).add(right[i]);
  }
  return left;
}

/// The code above the tree, with the state beside them, and the narration below.
Lines steps_page(const course::Tour& tour, Size size, std::size_t& scroll) {
  constexpr std::size_t kLeastAbove = 5;
  const course::Player& player = tour.player();
  const Lines text = narration(tour, std::min(size.columns, kLongestProse));
  // A floor keeps the panes still from step to step, unless there is much to read.
  const std::size_t below =
      std::min(std::max(text.size(), size.rows / 3), size.rows - kLeastAbove - 1);
  const std::size_t above = size.rows - below - 1;
  const std::size_t state_width = size.columns >= 70 ? size.columns * 3 / 10 : 0;
  const std::size_t width = state_width > 0 ? size.columns - state_width - 3 : size.columns;

  const std::size_t tree_rows = above >= 10 ? above * 2 / 5 : 0;
  Lines lines = code_pane(player.trace(), player.position(), width, above - tree_rows);
  if (tree_rows > 0 && lines.size() < above) {
    lines.push_back(rule(width));
    append(lines, tree_pane(player, width, above - lines.size()));
  }
  if (state_width > 0)
    lines = side_by_side(lines, state_pane(player, state_width, above), width, above);
  lines.resize(above);
  lines.push_back(rule(size.columns));
  append(lines, scrolled(text, below, scroll));
  return lines;
}

Line bottom_line(const Screen& screen, const course::Player& player) {
  if (!screen.notice.empty()) return Line(screen.notice, Style::yellow);
  if (screen.page != Screen::Page::steps) {
    return Line("↑ ↓ scroll   any other key returns   q quit", Style::faded);
  }
  if (player.is_asking()) {
    return Line(fmt::format("1-{} answer   s skip   ← back   t text   ? keys   q quit",
                            player.guidance().question->choices.size()),
                Style::yellow);
  }
  return Line("→ next   ← back   o over   [ ] scene   t text   ? keys   q quit", Style::faded);
}

}  // namespace

Lines Screen::compose(const course::Tour& tour, Size size) {
  if (size.columns < kSmallest.columns || size.rows < kSmallest.rows) {
    Lines lines = Line(fmt::format("Make the terminal {}x{} or larger, or press q.",
                                   kSmallest.columns, kSmallest.rows))
                      .wrapped(size.columns);
    lines.resize(size.rows);
    return lines;
  }
  const std::string progress = tour.player().progress();
  const std::size_t title_width =
      size.columns - std::min(Line(progress).width(), size.columns - 4);
  Lines lines{title_of(tour).shortened(title_width - 2).pad_to(title_width).add(progress),
              rule(size.columns)};
  const Size body{size.columns, size.rows - 3};
  switch (page) {
    case Page::steps: append(lines, steps_page(tour, body, scroll)); break;
    case Page::text:
      append(lines, scrolled(text_pane(tour.player().show(), std::min(body.columns, kLongestProse)),
                             body.rows, scroll));
      break;
    case Page::comparison:
      append(lines, scrolled(comparison_pane(tour, body.columns), body.rows, scroll));
      break;
    case Page::help: append(lines, scrolled(key_help(), body.rows, scroll)); break;
  }
  lines.push_back(bottom_line(*this, tour.player()));
  for (Line& line : lines) line = line.shortened(size.columns);
  return lines;
}

}  // namespace lifeline::terminal
