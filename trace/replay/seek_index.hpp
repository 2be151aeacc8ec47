#pragma once

#include <vector>

#include "replay/history.hpp"
#include "replay/lifetimes.hpp"

namespace lifeline::replay {

struct Trace;

/// What keeps the cost of showing a step from growing with the trace.
struct SeekIndex {
  static constexpr StepNumber kPlaceStride = 64;

  Lifetimes objects;
  Lifetimes variables;
  Lifetimes exceptions;

  /// For each multiple of the stride, the last step up to it that has a place; else the first step.
  std::vector<StepNumber> last_placed;
};

SeekIndex index_of(const Trace& trace);

}  // namespace lifeline::replay
