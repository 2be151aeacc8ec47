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

struct Snapshot {
  std::vector<Card> objects;  ///< Those that have appeared so far, in that order.
  std::vector<Slot> variables;
  std::vector<std::string> in_flight;  ///< The newest exception first.
  std::vector<std::string> stack;      ///< The outermost call first.
  std::vector<OutputLine> output;
};

Snapshot snapshot_at(const Trace& trace, StepNumber number);

}  // namespace lifeline::layout
