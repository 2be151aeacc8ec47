#pragma once

#include <iosfwd>

#include "course/player.hpp"
#include "layout/outline.hpp"
#include "terminal/line.hpp"

namespace lifeline::terminal {

/// What fits on a slide. It does not follow the terminal, so that every run prints the same.
inline constexpr std::size_t kPrintWidth = 80;

/// A row of the tree: its step number in `number_width` columns, a "!" while an exception is in
/// flight, and its text. More than one line only if it is wider than `width`.
Lines tree_row(const layout::Row& row, std::size_t number_width, std::size_t width);

/// The whole trace as a tree, with the source beside it, and then its findings. The run
/// `without_throw`, if there is one, is put side by side with it.
void print_show(const course::Show& show, std::ostream& out, bool colour,
                const course::Show* without_throw = nullptr);

void print_lines(const Lines& lines, std::ostream& out, bool colour);

}  // namespace lifeline::terminal
