#include "layout/owners/page.hpp"

#include <algorithm>
#include <cmath>

#include "layout/owners/wording.hpp"
#include "layout/text.hpp"

namespace lifeline::layout::owners {
namespace {

constexpr float kVariableHeight = 22;
constexpr float kStackGap = 4;
constexpr float kBareGutter = 10;
constexpr std::size_t kMostColumns = 8;
constexpr std::size_t kFewestColumns = 12;  // Of an object, to have room for its ports.
constexpr std::size_t kLongestLabel = 26;

/// Among more nodes than this, a field that is always null gets no row.
constexpr std::size_t kCrowd = 16;

/// The widest that its state gets in the chapter.
std::size_t status_columns(const Graph& graph, Index node, const Chapter& chapter) {
  const replay::Object& object = graph.object_of(node);
  std::size_t columns = kFewestColumns;
  const auto try_step = [&](StepNumber step) {
    if (step >= chapter.first && step <= chapter.last)
      columns = std::max(columns, width_of(status_of(graph, node, step)));
  };
  try_step(chapter.last);
  for (const auto& change : object.phases.changes()) try_step(change.step);
  for (const auto& change : object.counts.changes()) try_step(change.step);
  return columns;
}

}  // namespace

Page::Page(const Graph& graph, const Chapter& chapter, float width, float top) : graph_(graph) {
  measure(chapter);
  // As many columns as fit. If even the fewest are too wide, those that stick out least.
  std::pair<float, std::size_t> narrowest(INFINITY, 0);
  for (std::size_t columns = kMostColumns; columns >= 2; --columns) {
    arrange(chapter, columns, top);
    if (this->width() <= width) return;
    if (this->width() < narrowest.first) narrowest = {this->width(), columns};
  }
  arrange(chapter, narrowest.second, top);
}

void Page::measure(const Chapter& chapter) {
  for (const Index node : chapter.nodes) boxes_[node] = {};
  for (const bool of_variables : {true, false}) {
    for (const Edge& edge : chapter.edges) {
      const Slot& slot = graph_.slots[edge.slot];
      std::vector<Hold>& ports = boxes_.at(edge.target).ports;
      if ((slot.object == kNone) == of_variables && std::ranges::count(ports, slot.hold) == 0)
        ports.push_back(slot.hold);
    }
  }
  const bool is_crowded = boxes_.size() > kCrowd;
  for (auto& [node, box] : boxes_) {
    std::size_t columns = width_of(graph_.node_name(node));
    if (graph_.nodes[node].object == kNone) {
      columns += 1 + kRemarkColumns;
      box.area.height = kVariableHeight;
    } else {
      columns = std::max(columns, status_columns(graph_, node, chapter));
      for (const Index index : graph_.nodes[node].slots) {
        const Slot& slot = graph_.slots[index];
        if (slot.hold == Hold::part ? !boxes_.contains(graph_.node_of[slot.object])
                                    : is_crowded && !has_target(*slot.values))
          continue;
        box.rows.push_back(index);
        columns = std::max(columns, width_of(graph_.slot_name(slot)) + 1 + kRemarkColumns);
      }
      box.area.height =
          kHead + static_cast<float>(box.rows.size()) * kRow + (box.rows.empty() ? 0 : 3);
    }
    least_widths_[node] =
        std::ceil(static_cast<float>(std::min(columns, kLongestLabel)) * Writing::kAdvance) +
        2 * kPadding;
  }
}

void Page::arrange(const Chapter& chapter, std::size_t columns, float top) {
  Wiring wiring;
  const auto reach = [](std::vector<std::size_t>& tracks, std::size_t index) {
    tracks.resize(std::max(tracks.size(), index + 1), 1);
  };
  for (const auto& [node, cell] : seat(graph_, chapter, columns)) {
    boxes_.at(node).cell = cell;
    reach(wiring.tracks_after_column, cell.column);
    reach(wiring.tracks_above_row, cell.row);
  }
  place(wiring, top);

  // A trial sizes the gutters. A slot has only one wire at a time, so its first stands for all;
  // the others need no more than that their gutters are open.
  std::map<Index, Connection> firsts;
  std::vector<bool> is_crossed(wiring.tracks_above_row.size());
  for (const Edge& edge : chapter.edges) {
    const Connection wire = connection(edge.slot, edge.target);
    firsts.emplace(edge.slot, wire);
    if (wire.row) is_crossed[*wire.row] = true;
  }
  std::vector<Connection> trial;
  trial.reserve(firsts.size());
  for (const auto& [slot, wire] : firsts) trial.push_back(wire);
  wiring = wire_up(trial, gutters_);
  for (std::size_t& tracks : wiring.tracks_after_column) tracks = std::max<std::size_t>(tracks, 2);
  for (std::size_t row = 0; row < is_crossed.size(); ++row) {
    std::size_t& tracks = wiring.tracks_above_row[row];
    if (is_crossed[row]) tracks = std::max<std::size_t>(tracks, 2);
  }
  place(wiring, top);
}

void Page::place(const Wiring& wiring, float top) {
  std::vector<float> widths(wiring.tracks_after_column.size());
  std::vector<float> heights(wiring.tracks_above_row.size());
  std::map<Cell, float> stacked;
  for (auto& [node, box] : boxes_) {
    box.area.y = stacked[box.cell];
    stacked[box.cell] += box.area.height + kStackGap;
    widths[box.cell.column] = std::max(widths[box.cell.column], least_widths_.at(node));
    heights[box.cell.row] = std::max(heights[box.cell.row], box.area.y + box.area.height);
  }
  gutters_ = {};
  float x = 1;
  for (std::size_t column = 0; column < widths.size(); ++column) {
    gutters_.after_column.push_back(
        {x + widths[column], room_for(wiring.tracks_after_column[column])});
    x += widths[column] + gutters_.after_column.back().size;
  }
  float y = top;
  for (std::size_t row = 0; row < heights.size(); ++row) {
    const std::size_t tracks = wiring.tracks_above_row[row];
    gutters_.above_row.push_back({y, tracks > 0 ? room_for(tracks) : kBareGutter});
    y += gutters_.above_row.back().size + heights[row];
  }
  for (auto& [node, box] : boxes_) {
    const Gutter above = gutters_.above_row[box.cell.row];
    box.area.width = widths[box.cell.column];
    box.area.x = gutters_.after_column[box.cell.column].start - box.area.width;
    box.area.y += above.start + above.size;
  }
}

float Page::width() const {
  if (gutters_.after_column.empty()) return 0;
  return gutters_.after_column.back().start + gutters_.after_column.back().size;
}

Area Page::area_of(Index slot) const {
  const auto box = boxes_.find(graph_.slots[slot].node);
  if (box == boxes_.end()) return {};
  const auto& [cell, area, rows, ports] = box->second;
  if (graph_.slots[slot].object == kNone) return area;
  const auto row = std::ranges::lower_bound(rows, slot);
  if (row == rows.end() || *row != slot) return {};
  return {area.x, area.y + kHead + static_cast<float>(row - rows.begin()) * kRow, area.width, kRow};
}

Connection Page::connection(Index slot, Index target) const {
  const Area from = area_of(slot);
  const Box& box = boxes_.at(target);
  const auto port =
      static_cast<float>(std::ranges::find(box.ports, graph_.slots[slot].hold) - box.ports.begin());
  const std::size_t column = boxes_.at(graph_.slots[slot].node).cell.column;
  const float middle = from.y + from.height / 2;
  const float side = box.area.y + kVariableHeight / 2 + port * 8;
  // Wires that enter a gutter from opposite sides are kept apart, or they would seem to be one.
  constexpr float kApart = 4;
  if (box.cell.column + 1 == column && graph_.slots[slot].hold > Hold::owning &&
      graph_.slots[slot].object != kNone) {
    return {{from.x, middle + kApart}, {box.area.x + box.area.width, side + kApart}, column - 1};
  }
  const bool is_next = box.cell.column == column + 1;
  const bool bends = graph_.slots[slot].object == kNone && (!is_next || middle != side);
  const Point start{from.x + from.width, middle + (bends ? kApart / 2 : 0)};
  if (is_next) return {start, {box.area.x, side}, column};
  const float inset = 14 + port * 24 + (graph_.slots[slot].object == kNone ? 0.F : 12.F);
  return {start, {box.area.x + inset, box.area.y}, column, box.cell.row};
}

}  // namespace lifeline::layout::owners
