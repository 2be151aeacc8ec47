// A pool, a list, a factory or a first-fit heap as it stands at one step.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "layout/label.hpp"

namespace lifeline::layout {

/// Units that lie side by side.
struct UnitRun {
  replay::Spot start;
  std::uint32_t units;
};

struct StoreState {
  /// Units that were handed out together.
  struct Taken {
    std::uint32_t units;
    Index object;         ///< kNone if the trace has none there yet.
    std::size_t ordinal;  ///< How many takes came before it.
  };

  std::vector<Index> chunks;
  std::map<replay::Spot, Taken> taken;

  /// The top is the start of the last run. A first-fit heap has no stack, and this stays empty.
  std::vector<UnitRun> free_stack;

  std::uint64_t units = 0;
  std::uint64_t units_taken = 0;
  std::size_t takes = 0;
  const replay::StoreMove* last_move = nullptr;
};

/// Those that have made a move by then. It goes through all those moves.
std::map<Index, StoreState> stores_at(const Trace& trace, StepNumber number);

/// In the order of their addresses.
std::vector<UnitRun> free_runs(const Trace& trace, const StoreState& state, Index chunk);

}  // namespace lifeline::layout
