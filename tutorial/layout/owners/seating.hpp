// Gives each node a cell of a grid.
#pragma once

#include <map>

#include "layout/owners/chapters.hpp"

namespace lifeline::layout::owners {

struct Cell {
  std::size_t row = 0;
  std::size_t column = 0;

  auto operator<=>(const Cell&) const = default;
};

/// An object sits to the right of the one that holds it most firmly, and the variables to the left
/// of them all. Only variables share a cell. A chain wraps to stay within `columns`; a tree may
/// take more.
std::map<Index, Cell> seat(const Graph& graph, const Chapter& chapter, std::size_t columns);

}  // namespace lifeline::layout::owners
