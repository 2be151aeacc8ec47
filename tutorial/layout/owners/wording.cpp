#include "layout/owners/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "layout/text.hpp"

namespace lifeline::layout::owners {
namespace {

std::string dangling_warning(const Graph& graph, const Moment& moment) {
  constexpr auto kDangling = Reference::State::dangling;
  const auto count = std::ranges::count(moment.references, kDangling, &Reference::state);
  if (count == 0) return {};
  const Slot& slot =
      graph.slots[std::ranges::find(moment.references, kDangling, &Reference::state)->slot];
  const std::string name =
      (slot.object != kNone ? graph.node_name(slot.node) + "." : "") + graph.slot_name(slot);
  return count == 1 ? name + " dangles." : fmt::format("{} and {} more dangle.", name, count - 1);
}

std::string cycle_warning(const Graph& graph, const Moment& moment) {
  if (moment.cycles.empty()) return {};
  const auto& [nodes, is_abandoned] = moment.cycles.front();
  const std::string first = graph.node_name(nodes.front());
  if (moment.cycles.size() > 1)
    return fmt::format("{} cycles of owners; {} is in one.", moment.cycles.size(), first);
  if (nodes.size() == 1)
    return fmt::format("Cycle: {} owns itself{}.", first,
                       is_abandoned ? "; nothing else does" : "");
  return fmt::format(
      "Cycle: {} and {} own each other{}.", first,
      nodes.size() == 2 ? graph.node_name(nodes.back()) : fmt::format("{} more", nodes.size() - 1),
      is_abandoned ? "; nothing else does" : "");
}

}  // namespace

std::string status_of(const Graph& graph, Index node, StepNumber step) {
  const replay::Object& object = graph.object_of(node);
  const State state = state_of(graph.trace, object, step);
  const replay::Counts counts = object.counts.at(step);
  if (counts.strong == 0 || !object.exists_at(step)) return std::string(state.name);
  if (state.tone != Tone::good) return fmt::format("{}, count {}", state.name, counts.strong);
  if (counts.weak == 0) return fmt::format("count {}", counts.strong);
  return fmt::format("count {}, weak {}", counts.strong, counts.weak);
}

std::string summary_of(const Graph& graph, Index node, const Moment& moment) {
  const replay::Object& object = graph.object_of(node);
  const std::string text = fmt::format("{} ({}): {}", graph.node_name(node), printable(object.type),
                                       status_of(graph, node, moment.step));
  if (moment.is_abandoned(node)) return text + ", kept only by a cycle";
  const std::uint64_t count = object.counts.at(moment.step).strong;
  if (count <= moment.owners[node] || !object.exists_at(moment.step) ||
      count != object.counts.at(moment.settled).strong)
    return text;
  return fmt::format("{}; the trace names {} of its owners", text, moment.owners[node]);
}

std::string sentence_of(const Graph& graph, const Reference& reference, StepNumber step) {
  constexpr std::array<std::string_view, 4> kVerbs = {"is the part", "owns", "refers to",
                                                      "weakly refers to"};
  const Slot& slot = graph.slots[reference.slot];
  std::string text = graph.slot_name(slot);
  if (slot.link != replay::Link::none) text += fmt::format(" ({})", name_of(slot.link));
  if (reference.target == kNone) return text + " = " + printable(reference.text);
  const std::string target = graph.node_name(reference.target);
  const std::string_view verb = kVerbs.at(static_cast<std::size_t>(slot.hold));
  const std::string_view fate = state_of(graph.trace, graph.object_of(reference.target), step).name;
  switch (reference.state) {
    case Reference::State::dangling: return fmt::format("{} dangles: {} is {}", text, target, fate);
    case Reference::State::expired:
      return fmt::format("{} has expired: {} is {}", text, target, fate);
    case Reference::State::in_cycle: return fmt::format("{} {} {}, in a cycle", text, verb, target);
    case Reference::State::sound: break;
  }
  return fmt::format("{} {} {}", text, verb, target);
}

std::vector<std::string> warnings_of(const Graph& graph, const Moment& moment) {
  std::vector<std::string> warnings{dangling_warning(graph, moment), cycle_warning(graph, moment)};
  std::erase(warnings, "");
  return warnings;
}

}  // namespace lifeline::layout::owners
