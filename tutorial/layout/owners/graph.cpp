#include "layout/owners/graph.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "layout/text.hpp"
#include "replay/leaks.hpp"

namespace lifeline::layout::owners {
namespace {

using replay::kNever;
using replay::Link;
using replay::StepKind;
using Values = replay::History<replay::Value>;

/// A member's fields go in its owner's node until that has so many.
constexpr std::size_t kMostSharedSlots = 16;

bool is_reference(const replay::Field& field) {
  return field.link != Link::none ||
         std::ranges::any_of(field.values.changes(), [](const auto& change) {
           const replay::Value& value = change.value;
           return value.target != kNone || value.text == "null" || value.text == "nil";
         });
}

Hold hold_of(Link link) {
  if (link == Link::weak) return Hold::weak;
  return record::owns(link) ? Hold::owning : Hold::borrowed;
}

Index outer_of(const replay::Object& object) {
  return object.owner != kNone ? object.owner : object.holder;
}

std::vector<bool> find_targets(const Trace& trace) {
  std::vector<bool> is_target(trace.objects.size());
  const auto mark = [&](const Values& values) {
    for (const auto& change : values.changes()) {
      if (change.value.target != kNone) is_target[change.value.target] = true;
    }
  };
  for (const replay::Variable& variable : trace.variables) mark(variable.values);
  for (const replay::Object& object : trace.objects) {
    for (const replay::Field& field : object.fields) mark(field.values);
  }
  return is_target;
}

/// The objects that take part in a reference or have storage of their own, and what they lie in.
std::vector<bool> find_wanted(const Trace& trace, std::vector<bool> is_wanted) {
  for (auto index = static_cast<Index>(trace.objects.size()); index-- > 0;) {
    const replay::Object& object = trace.objects[index];
    const bool is_allocated =
        object.allocated != kNever || object.kind == replay::ObjectKind::instance;
    if (is_allocated || !object.counts.changes().empty() ||
        std::ranges::any_of(object.fields, is_reference))
      is_wanted[index] = true;
    if (is_wanted[index] && outer_of(object) != kNone) is_wanted[outer_of(object)] = true;
  }
  return is_wanted;
}

void add_slot(Graph& graph, const Slot& slot) {
  graph.nodes[slot.node].slots.push_back(static_cast<Index>(graph.slots.size()));
  graph.slots.push_back(slot);
}

Index add_node(Graph& graph, Index object) {
  graph.nodes.push_back({object});
  return static_cast<Index>(graph.nodes.size() - 1);
}

void add_variables(Graph& graph) {
  // For each name, its nodes by the step from which they are vacant.
  std::map<std::string_view, std::multimap<StepNumber, Index>> namesakes;
  for (const replay::Variable& variable : graph.trace.variables) {
    if (!has_target(variable.values)) continue;
    std::multimap<StepNumber, Index>& nodes = namesakes[variable.name];
    const auto occupied = nodes.upper_bound(variable.first);
    const Index node = occupied != nodes.begin() ? nodes.extract(std::prev(occupied)).mapped()
                                                 : add_node(graph, kNone);
    nodes.emplace(variable.gone, node);
    add_slot(graph, {node, hold_of(variable.link), variable.link, variable.name, variable.first,
                     variable.gone, &variable.values});
  }
}

void add_objects(Graph& graph) {
  const Trace& trace = graph.trace;
  const std::vector<bool> is_target = find_targets(trace);
  const std::vector<bool> is_wanted = find_wanted(trace, is_target);
  for (Index index = 0; index < trace.objects.size(); ++index) {
    if (!is_wanted[index]) continue;
    const replay::Object& object = trace.objects[index];
    const Index outer = outer_of(object) != kNone ? graph.node_of[outer_of(object)] : kNone;
    const bool moves_in = object.owner != kNone && !is_target[index] &&
                          object.counts.changes().empty() &&
                          graph.nodes[outer].slots.size() < kMostSharedSlots;
    const Index node = graph.node_of[index] = moves_in ? outer : add_node(graph, index);
    if (outer != kNone && !moves_in)
      add_slot(graph, {outer, Hold::part, Link::none, {}, object.first, kNever, nullptr, index});
    for (const replay::Field& field : object.fields) {
      if (!is_reference(field)) continue;
      const bool is_interface = field.managed && trace.language == replay::Language::pascal;
      add_slot(graph, {node, is_interface ? Hold::owning : hold_of(field.link), field.link,
                       field.name, field.first, field.released, &field.values, index});
    }
  }
}

bool is_live(const Graph& graph, const Slot& slot, StepNumber step) {
  if (step < slot.first || step >= slot.end) return false;
  if (slot.hold == Hold::part && !graph.object_of(slot.node).exists_at(step)) return false;
  return slot.object == kNone || graph.trace.objects[slot.object].exists_at(step);
}

/// The values that the step sets, if it sets any.
const Values* changed_by(const Trace& trace, const replay::Step& step) {
  if (step.kind == StepKind::variable) return &trace.variables[step.detail].values;
  if (step.kind == StepKind::set) return &trace.objects[step.object].fields[step.detail].values;
  return nullptr;
}

bool keeps_alive(const Graph& graph, const Reference& reference) {
  return reference.target != kNone && reference.state != Reference::State::dangling &&
         graph.slots[reference.slot].hold <= Hold::owning;
}

void find_cycles(const Graph& graph, Moment& moment) {
  std::vector<std::vector<Index>> owned(graph.nodes.size());
  for (const Reference& reference : moment.references) {
    if (keeps_alive(graph, reference))
      owned[graph.slots[reference.slot].node].push_back(reference.target);
  }
  const std::vector<Index> rings = replay::rings_among(owned);
  std::vector<Index> cycle_of_ring(rings.size(), kNone);
  moment.cycle_of.assign(graph.nodes.size(), kNone);
  for (Reference& reference : moment.references) {
    const Index node = graph.slots[reference.slot].node;
    if (!keeps_alive(graph, reference) || rings[node] != rings[reference.target]) continue;
    reference.state = Reference::State::in_cycle;
    Index& cycle = cycle_of_ring[rings[node]];
    if (cycle == kNone) {
      cycle = static_cast<Index>(moment.cycles.size());
      moment.cycles.emplace_back();
    }
    if (std::exchange(moment.cycle_of[node], cycle) == kNone)
      moment.cycles[cycle].nodes.push_back(node);
  }
}

StepNumber settled_after(const Trace& trace, StepNumber step) {
  const auto is_bookkeeping = [](StepKind kind) {
    return kind == StepKind::set || kind == StepKind::variable || kind == StepKind::count;
  };
  if (!is_bookkeeping(trace.step(step).kind)) return step;
  while (step < trace.last() && is_bookkeeping(trace.step(step + 1).kind)) ++step;
  return step;
}

/// Not every owner is in the trace, so only a count can prove that there is no other.
void find_abandoned(const Graph& graph, Moment& moment) {
  if (moment.cycles.empty()) return;
  std::vector<std::uint64_t> inside(graph.nodes.size());
  std::vector<bool> has_outsider(graph.nodes.size());
  for (const Reference& reference : moment.references) {
    if (!keeps_alive(graph, reference)) continue;
    if (reference.state == Reference::State::in_cycle) {
      ++inside[reference.target];
    } else {
      has_outsider[reference.target] = true;
    }
  }
  const StepNumber settled = moment.settled;
  const auto is_counted = [&](Index node) {
    return graph.object_of(node).counts.at(settled).strong > 0;
  };
  const auto is_owned_inside = [&](Index node) {
    const replay::Object& object = graph.object_of(node);
    if (has_outsider[node] || object.phases.at(moment.step) != replay::Phase::alive) return false;
    return !is_counted(node) || (object.counts.at(moment.step).strong == inside[node] &&
                                 object.counts.at(settled).strong == inside[node]);
  };
  for (Cycle& cycle : moment.cycles) {
    cycle.is_abandoned = std::ranges::any_of(cycle.nodes, is_counted) &&
                         std::ranges::all_of(cycle.nodes, is_owned_inside);
  }
}

}  // namespace

Graph::Graph(const Trace& of) : trace(of), node_of(of.objects.size(), kNone) {
  add_variables(*this);
  add_objects(*this);
}

std::string Graph::slot_name(const Slot& slot) const {
  if (slot.object == kNone || slot.object == nodes[slot.node].object) return printable(slot.name);
  std::string_view path = trace.objects[slot.object].name;
  if (const std::string_view outer = object_of(slot.node).name; path.starts_with(outer))
    path.remove_prefix(outer.size());
  if (path.starts_with('.')) path.remove_prefix(1);
  return printable(path) + (slot.name.empty() ? "" : "." + printable(slot.name));
}

std::string Graph::node_name(Index node) const {
  return printable(nodes[node].object != kNone ? object_of(node).name
                                               : slots[nodes[node].slots.front()].name);
}

Moment moment_at(const Graph& graph, StepNumber step) {
  const Trace& trace = graph.trace;
  const Values* changed = changed_by(trace, trace.step(step));
  Moment moment{step};
  moment.settled = settled_after(trace, step);
  moment.owners.resize(graph.nodes.size());
  for (Index index = 0; index < graph.slots.size(); ++index) {
    const Slot& slot = graph.slots[index];
    if (!is_live(graph, slot, step)) continue;
    const replay::Value value =
        slot.values != nullptr ? slot.values->at(step) : replay::Value{{}, slot.object};
    if (value.text == "destroyed") continue;
    Reference reference{index, kNone, value.text};
    reference.is_news = changed != nullptr && changed == slot.values;
    if (value.target != kNone) {
      const replay::Object& target = trace.objects[value.target];
      if (target.first > step) continue;
      reference.target = graph.node_of[value.target];
      if (target.phases.at(step) == replay::Phase::gone) {
        reference.state =
            slot.hold == Hold::weak ? Reference::State::expired : Reference::State::dangling;
      }
    }
    if (reference.target != kNone && slot.hold == Hold::owning) ++moment.owners[reference.target];
    moment.references.push_back(reference);
  }
  find_cycles(graph, moment);
  find_abandoned(graph, moment);
  return moment;
}

bool has_target(const Values& values) {
  return std::ranges::any_of(values.changes(),
                             [](const auto& change) { return change.value.target != kNone; });
}

bool has_references(const Trace& trace) {
  const auto refers = [](const auto& holder) { return has_target(holder.values); };
  return std::ranges::any_of(trace.variables, refers) ||
         std::ranges::any_of(trace.objects, [&](const replay::Object& object) {
           return std::ranges::any_of(object.fields, refers);
         });
}

}  // namespace lifeline::layout::owners
