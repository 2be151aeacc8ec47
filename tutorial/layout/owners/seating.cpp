#include "layout/owners/seating.hpp"

#include <algorithm>
#include <set>

namespace lifeline::layout::owners {
namespace {

/// A tree of objects with the variables that lead into it, in cells of its own.
struct Block {
  std::map<Index, Cell> cells = {};
  Cell size = {};
  StepNumber first = replay::kNever;
};

class Forest {
 public:
  Forest(const Graph& graph, const Chapter& chapter, std::size_t columns)
      : graph_(graph), columns_(columns) {
    // Among equals, an older object is more likely the owner than one that points back at it.
    std::vector<Edge> edges = chapter.edges;
    std::ranges::stable_sort(edges, {}, [&](const Edge& edge) {
      const Slot& slot = graph.slots[edge.slot];
      return std::pair(slot.hold, slot.hold == Hold::borrowed && slot.node > edge.target);
    });
    for (const Edge& edge : edges) {
      const Slot& slot = graph.slots[edge.slot];
      if (slot.object == kNone || parents_.contains(edge.target) ||
          root_of(slot.node) == edge.target)
        continue;
      parents_[edge.target] = slot.node;
      children_[slot.node].emplace(edge.slot, edge.target);
    }
    for (const Edge& edge : chapter.edges) {
      const Slot& slot = graph.slots[edge.slot];
      if (slot.object == kNone && parents_.emplace(slot.node, edge.target).second)
        variables_[root_of(edge.target)].push_back(slot.node);
    }
  }

  [[nodiscard]] bool is_root(Index node) const { return !parents_.contains(node); }

  Block block_of(Index root) {
    Block block;
    const std::vector<Index>& variables = variables_[root];
    const std::size_t margin = variables.empty() ? 0 : 1;
    add(block, root, {0, margin}, margin);
    for (const Index variable : variables)
      block.cells[variable] = {block.cells.at(parents_.at(variable)).row, 0};
    return block;
  }

 private:
  [[nodiscard]] Index root_of(Index node) const {
    while (!is_root(node)) node = parents_.at(node);
    return node;
  }

  void add(Block& block, Index node, Cell cell, std::size_t margin) {
    constexpr std::size_t kDeepestTree = 8;
    block.cells[node] = cell;
    block.size = {cell.row + 1, std::max(block.size.column, cell.column + 1)};
    if (graph_.nodes[node].object != kNone)
      block.first = std::min(block.first, graph_.object_of(node).first);
    const auto& children = children_[node];
    const bool wraps = cell.column + 1 >= (children.size() == 1 ? columns_ : kDeepestTree);
    for (const auto& [slot, child] : children) {
      const bool is_beside = !wraps && child == children.begin()->second;
      add(block, child, {is_beside ? cell.row : block.size.row, wraps ? margin : cell.column + 1},
          margin);
    }
  }

  const Graph& graph_;
  std::size_t columns_;
  std::map<Index, Index> parents_;  // A variable's is its first target.
  std::map<Index, std::set<std::pair<Index, Index>>> children_;  // Each after its slot.
  std::map<Index, std::vector<Index>> variables_;                // Of each root.
};

std::vector<Cell> cells_within(Cell corner, Cell size) {
  std::vector<Cell> cells;
  for (std::size_t row = 0; row < size.row; ++row) {
    for (std::size_t column = 0; column < size.column; ++column)
      cells.push_back({corner.row + row, corner.column + column});
  }
  return cells;
}

/// Takes the first cells, in the order of reading, that have room for `size`.
Cell take_room(std::set<Cell>& taken, Cell size, std::size_t columns) {
  const auto is_taken = [&taken](Cell cell) { return taken.contains(cell); };
  Cell corner;
  while (is_taken(corner) || std::ranges::any_of(cells_within(corner, size), is_taken)) {
    corner = corner.column + size.column < columns ? Cell{corner.row, corner.column + 1}
                                                   : Cell{corner.row + 1, 0};
  }
  for (const Cell cell : cells_within(corner, size)) taken.insert(cell);
  return corner;
}

}  // namespace

std::map<Index, Cell> seat(const Graph& graph, const Chapter& chapter, std::size_t columns) {
  Forest forest(graph, chapter, columns);
  std::vector<Block> blocks;
  for (const Index node : chapter.nodes) {
    if (forest.is_root(node)) blocks.push_back(forest.block_of(node));
  }
  std::ranges::stable_sort(blocks, {}, &Block::first);
  std::map<Index, Cell> cells;
  std::set<Cell> taken;
  for (const Block& block : blocks) {
    const Cell corner = take_room(taken, block.size, columns);
    for (const auto& [node, cell] : block.cells)
      cells[node] = {corner.row + cell.row, corner.column + cell.column};
  }
  return cells;
}

}  // namespace lifeline::layout::owners
