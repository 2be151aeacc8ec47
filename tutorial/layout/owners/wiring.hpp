// Routes wires through the gutters of a grid, where no node is.
#pragma once

#include <span>
#include <vector>

#include "layout/owners/seating.hpp"
#include "layout/picture.hpp"

namespace lifeline::layout::owners {

struct Gutter {
  float start = 0;
  float size = 0;
};

struct Gutters {
  std::vector<Gutter> after_column;
  std::vector<Gutter> above_row;
};

/// From the right edge of one cell to the left edge of a box in the next column, or else to the
/// top edge of a box anywhere.
struct Connection {
  Cell from;
  Point start;
  Cell to;
  Point end;

  [[nodiscard]] bool is_short() const { return to.column == from.column + 1; }
};

struct Wiring {
  std::vector<std::vector<Point>> paths;  ///< One for each connection.

  /// How many wires run side by side in each gutter.
  std::vector<std::size_t> tracks_after_column;
  std::vector<std::size_t> tracks_above_row;
};

/// Wires share a track only if they have the same end.
Wiring wire_up(std::span<const Connection> connections, const Gutters& gutters);

/// The size of a gutter that has room for so many tracks and an arrowhead.
float room_for(std::size_t tracks);

}  // namespace lifeline::layout::owners
