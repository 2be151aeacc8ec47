#include "layout/owners/chapters.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace lifeline::layout::owners {
namespace {

/// Leaves room for neighbours.
constexpr std::size_t kMostTouched = kMostNodes * 3 / 4;

/// Those that exist at any time from `first` to `last`.
std::vector<Edge> edges_between(const Graph& graph, StepNumber first, StepNumber last) {
  std::vector<Edge> edges;
  for (Index index = 0; index < graph.slots.size(); ++index) {
    const Slot& slot = graph.slots[index];
    if (slot.first > last || slot.end <= first) continue;
    if (slot.object != kNone) {
      const replay::Object& object = graph.trace.objects[slot.object];
      if (object.first < first && !object.exists_at(first)) continue;
    }
    const auto add = [&](Index object, StepNumber step) {
      if (object != kNone) edges.push_back({index, graph.node_of[object], step});
    };
    if (slot.values == nullptr) {
      add(slot.object, slot.first);
      continue;
    }
    add(slot.values->at(first).target, first);
    const auto& changes = slot.values->changes();
    for (auto change = std::ranges::upper_bound(changes, first, {},
                                                &replay::History<replay::Value>::Change::step);
         change != changes.end() && change->step <= last; ++change)
      add(change->value.target, change->step);
  }
  std::ranges::stable_sort(edges, {}, &Edge::step);
  return edges;
}

/// Each step with the nodes that it changes or refers to, in order.
std::vector<std::pair<StepNumber, Index>> touches_of(const Graph& graph) {
  std::vector<std::pair<StepNumber, Index>> touches;
  for (const Edge& edge : edges_between(graph, 1, graph.trace.last()))
    touches.emplace_back(edge.step, edge.target);
  for (const Slot& slot : graph.slots) {
    if (slot.values == nullptr) continue;
    for (const auto& change : slot.values->changes()) touches.emplace_back(change.step, slot.node);
  }
  for (Index node = 0; node < graph.nodes.size(); ++node) {
    if (graph.nodes[node].object == kNone) continue;
    const replay::Object& object = graph.object_of(node);
    for (const auto& change : object.phases.changes()) touches.emplace_back(change.step, node);
    for (const auto& change : object.counts.changes()) touches.emplace_back(change.step, node);
  }
  std::ranges::sort(touches);
  return touches;
}

}  // namespace

std::vector<Chapter> chapters_of(const Graph& graph) {
  const StepNumber last = graph.trace.last();
  std::vector<Chapter> chapters{{1, last}};
  if (graph.nodes.size() <= kMostNodes) {
    chapters.back().nodes.resize(graph.nodes.size());
    std::iota(chapters.back().nodes.begin(), chapters.back().nodes.end(), Index{0});
    return chapters;
  }
  std::vector<std::size_t> last_chapter_of(graph.nodes.size());
  StepNumber previous = 1;
  for (const auto& [step, node] : touches_of(graph)) {
    if (step > last) break;
    if (std::exchange(previous, step) < step && step > 1 &&
        chapters.back().nodes.size() >= kMostTouched) {
      chapters.back().last = step - 1;
      chapters.push_back({step, last});
    }
    if (std::exchange(last_chapter_of[node], chapters.size()) != chapters.size() &&
        chapters.back().nodes.size() < kMostNodes)
      chapters.back().nodes.push_back(node);
  }
  for (Chapter& chapter : chapters) std::ranges::sort(chapter.nodes);
  return chapters;
}

Chapter filled(const Graph& graph, Chapter chapter) {
  chapter.edges = edges_between(graph, chapter.first, chapter.last);
  std::set<Index> nodes(chapter.nodes.begin(), chapter.nodes.end());
  const auto ends_inside = [&](const Edge& edge) {
    return nodes.count(graph.slots[edge.slot].node) + nodes.count(edge.target);
  };
  // Variables come first, since everything is reached from one.
  for (const bool wants_variables : {true, false}) {
    for (const Edge& edge : chapter.edges) {
      if (nodes.size() + 2 > kMostNodes) break;
      const Slot& slot = graph.slots[edge.slot];
      if (wants_variables ? slot.object == kNone : ends_inside(edge) == 1)
        nodes.insert({slot.node, edge.target});
    }
  }
  std::erase_if(chapter.edges, [&](const Edge& edge) { return ends_inside(edge) < 2; });
  chapter.nodes.assign(nodes.begin(), nodes.end());
  return chapter;
}

}  // namespace lifeline::layout::owners
