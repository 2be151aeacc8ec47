#include "terminal/screen.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "terminal/keys.hpp"
#include "terminal/panes.hpp"
#include "terminal/picture_pane.hpp"

namespace lifeline::terminal {
namespace {

constexpr Size kSmallest{40, 12};
constexpr std::size_t kLongestProse = 100;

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

/// The code above the tree, with the state beside them.
Lines program_panes(const course::Player& player, Size size) {
  const std::size_t above = size.rows;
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
  return lines;
}

/// The picture beside the code where both fit, and else below a few lines of it.
Lines picture_panes(const course::Tour& tour, Size size, std::optional<std::size_t>& scroll) {
  constexpr std::size_t kLeastCode = 50;
  const course::Player& player = tour.player();
  if (size.columns >= layout::kPictureColumns + kLeastCode) {
    const std::size_t width = size.columns - layout::kPictureColumns - 3;
    return side_by_side(program_panes(player, {width, size.rows}),
                        picture_pane(tour, layout::kPictureColumns, size.rows, scroll), width,
                        size.rows);
  }
  const std::size_t code_rows = std::max<std::size_t>(size.rows / 4, 1);
  Lines lines = code_pane(player.trace(), player.position(), size.columns, code_rows);
  lines.resize(code_rows);
  append(lines, picture_pane(tour, size.columns, size.rows - code_rows, scroll));
  return lines;
}

/// Only the picture, and the step's sentence.
Lines picture_page(const course::Tour& tour, Size size, std::optional<std::size_t>& scroll) {
  Lines text = caption_pane(tour.player(), size.columns);
  text.resize(std::clamp<std::size_t>(text.size(), 2, size.rows / 2));
  Lines lines = picture_pane(tour, size.columns, size.rows - text.size() - 1, scroll);
  lines.push_back(rule(size.columns));
  append(lines, text);
  return lines;
}

/// The panes, and the narration below them.
Lines steps_page(const course::Tour& tour, Size size, Screen& screen) {
  constexpr std::size_t kLeastAbove = 5;
  if (screen.shows_large_picture(tour)) return picture_page(tour, size, screen.picture_scroll);
  const Lines text = narration(tour, std::min(size.columns, kLongestProse));
  // A floor keeps the panes still from step to step, unless there is much to read.
  const std::size_t below =
      std::min(std::max(text.size(), size.rows / 3), size.rows - kLeastAbove - 1);
  const Size above{size.columns, size.rows - below - 1};
  Lines lines = tour.gallery().shown() != nullptr
                    ? picture_panes(tour, above, screen.picture_scroll)
                    : program_panes(tour.player(), above);
  lines.resize(above.rows);
  lines.push_back(rule(size.columns));
  append(lines, scrolled(text, below, screen.scroll));
  return lines;
}

Line bottom_line(const Screen& screen, const course::Tour& tour) {
  const course::Player& player = tour.player();
  if (!screen.notice.empty()) return Line(screen.notice, Style::yellow);
  if (screen.page != Screen::Page::steps) {
    return Line("↑ ↓ scroll   any other key returns   q quit", Style::faded);
  }
  if (player.is_asking()) {
    return Line(fmt::format("1-{} answer   s skip   ← back   t text   ? keys   q quit",
                            player.guidance().question->choices.size()),
                Style::yellow);
  }
  std::string_view keys = "o over   [ ] scene   t text";
  if (screen.shows_large_picture(tour)) {
    keys = "↑ ↓ scroll   z shrink   d picture";
  } else if (tour.gallery().shown() != nullptr) {
    keys = "o over   z enlarge   d picture   t text";
  } else if (!tour.gallery().tabs().empty()) {
    keys = "o over   [ ] scene   t text   d picture";
  }
  return Line(fmt::format("→ next   ← back   {}   ? keys   q quit", keys), Style::faded);
}

}  // namespace

bool Screen::shows_large_picture(const course::Tour& tour) const {
  return page == Page::steps && is_picture_large && tour.gallery().shown() != nullptr &&
         !tour.player().is_asking();
}

Line rule(std::size_t width) {
  Line line;
  for (std::size_t i = 0; i < width; ++i) line.add("─", Style::faded);
  return line;
}

Lines scrolled(Lines lines, std::size_t rows, std::size_t& scroll) {
  const std::size_t furthest = lines.size() - std::min(lines.size(), rows);
  scroll = std::min(scroll, furthest);
  lines.erase(lines.begin(), lines.begin() + static_cast<std::ptrdiff_t>(scroll));
  lines.resize(rows);
  if (scroll < furthest) lines.back() = Line("↓ more", Style::yellow);
  return lines;
}

std::optional<Lines> plea_for_room(Size size) {
  if (size.columns >= kSmallest.columns && size.rows >= kSmallest.rows) return std::nullopt;
  Lines lines = Line(fmt::format("Make the terminal {}x{} or larger, or press q.",
                                 kSmallest.columns, kSmallest.rows))
                    .wrapped(size.columns);
  lines.resize(size.rows);
  return lines;
}

Lines Screen::compose(const course::Tour& tour, Size size) {
  if (std::optional<Lines> plea = plea_for_room(size)) return *std::move(plea);
  const std::string progress = tour.player().progress();
  const std::size_t title_width = size.columns - std::min(Line(progress).width(), size.columns - 4);
  Lines lines{title_of(tour).shortened(title_width - 2).pad_to(title_width).add(progress),
              rule(size.columns)};
  const Size body{size.columns, size.rows - 3};
  switch (page) {
    case Page::steps: append(lines, steps_page(tour, body, *this)); break;
    case Page::text:
      append(lines, scrolled(text_pane(tour.player().show(), std::min(body.columns, kLongestProse)),
                             body.rows, scroll));
      break;
    case Page::comparison:
      append(lines, scrolled(comparison_pane(tour, body.columns), body.rows, scroll));
      break;
    case Page::help: append(lines, scrolled(key_help(), body.rows, scroll)); break;
  }
  lines.push_back(bottom_line(*this, tour));
  for (Line& line : lines) line = line.shortened(size.columns);
  return lines;
}

}  // namespace lifeline::terminal
