// Routes wires through the gutters of a grid, where no node is.
#pragma once

#include <optional>
#include <span>
#include <vector>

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

/// A wire starts into the gutter after `column`. It ends on the side of a box next to that gutter,
/// or else it goes on along the gutter above `row`, and ends on the top of a box.
struct Connection {
  Point start;
  Point end;
  std::size_t column = 0;
  std::optional<std::size_t> row = {};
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
