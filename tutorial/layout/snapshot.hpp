// The program as it stands at one step. All texts are printable.
#pragma once

#include <string>
#include <vector>

#include "layout/label.hpp"

namespace lifeline::layout {

/// A field or a variable.
struct Slot {
  std::string name;
  std::string value;
  Tone tone = Tone::plain;
  bool changed = false;  ///< By this step.
};

struct Card {
  Index object;
  std::string name;
  std::string type;
  State state;
  bool active;  ///< This step is about it.
  std::vector<Slot> fields;
};

struct OutputLine {
  std::string text;
  bool is_error = false;
  bool is_new = false;
};

/// It costs the same however long the trace is, so each list has a limit of a few hundred. Past
/// that it keeps what the step is about and the newest, and of objects those that still exist.
/// A list of slots or of output then has an entry that says so.
struct Snapshot {
  std::vector<Card> objects;  ///< Those that have appeared so far, in that order.
  std::vector<Slot> variables;
  std::vector<std::string> in_flight;  ///< The newest exception first.
  std::vector<std::string> stack;      ///< The outermost call first.
  std::vector<OutputLine> output;
  std::string left_out = {};    ///< "812 older objects are not shown"; empty if all are.
  std::size_t outer_calls = 0;  ///< How many more lie around those of `stack`.
};

Snapshot snapshot_at(const Trace& trace, StepNumber number);

}  // namespace lifeline::layout
