// Who refers to whom, over a whole trace and at one step of it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "layout/label.hpp"

namespace lifeline::layout::owners {

/// What a reference does for its target, the strongest first.
enum class Hold : std::uint8_t { part, owning, borrowed, weak };

/// A place for a reference: a variable, a field, or where a member lies in its object.
struct Slot {
  Index node;
  Hold hold;
  replay::Link link;
  std::string_view name;
  StepNumber first;
  StepNumber end;                                ///< The first step without it.
  const replay::History<replay::Value>* values;  ///< Null for a part.
  Index object = kNone;                          ///< The one whose field it is, or the part itself.
};

/// An object with those of its members that nothing refers to. Or else variables of one name that
/// never live at the same time, so that a function's calls share a node.
struct Node {
  Index object = kNone;
  std::vector<Index> slots = {};
};

/// It points into the trace.
struct Graph {
  explicit Graph(const Trace& of);

  /// "next", "shelf.toy": as it is called inside its node. Printable.
  [[nodiscard]] std::string slot_name(const Slot& slot) const;
  [[nodiscard]] std::string node_name(Index node) const;
  [[nodiscard]] const replay::Object& object_of(Index node) const {
    return trace.objects[nodes[node].object];
  }

  const Trace& trace;
  std::vector<Node> nodes;
  std::vector<Slot> slots;
  std::vector<Index> node_of;  ///< For each object; none if it is in no node.
};

/// A slot at one step.
struct Reference {
  enum class State : std::uint8_t { sound, dangling, expired, in_cycle };

  Index slot;
  Index target;           ///< A node, or none.
  std::string_view text;  ///< If there is no target: "null".
  State state = State::sound;
  bool is_news = false;
};

/// Nodes that own each other.
struct Cycle {
  std::vector<Index> nodes;
  bool is_abandoned = false;  ///< The counts prove that nothing else owns any of them.
};

struct Moment {
  StepNumber step;
  std::vector<Reference> references = {};  ///< By their slots.
  std::vector<Cycle> cycles = {};
  std::vector<Index> cycle_of = {};  ///< For each node; none if it is in no cycle.
  std::vector<Index> owners = {};    ///< For each node, how many of the references own it.

  /// A count is recorded a little after the references that change it: by this step. It may lie in
  /// the future, so it serves only to leave something unsaid.
  StepNumber settled = 0;

  [[nodiscard]] bool is_abandoned(Index node) const {
    return cycle_of[node] != kNone && cycles[cycle_of[node]].is_abandoned;
  }
};

Moment moment_at(const Graph& graph, StepNumber step);

/// Whether anything ever refers to an object.
bool has_target(const replay::History<replay::Value>& values);
bool has_references(const Trace& trace);

}  // namespace lifeline::layout::owners
