#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace lifeline::replay {

/// A position in one of the trace's tables.
using Index = std::uint32_t;
inline constexpr Index kNone = std::numeric_limits<Index>::max();

/// Steps are numbered from 1, as the views show them.
using StepNumber = std::uint32_t;
inline constexpr StepNumber kNever = std::numeric_limits<StepNumber>::max();

/// A value that changes from step to step. Seeking is a binary search, so nothing is replayed.
template <class T>
class History {
 public:
  struct Change {
    StepNumber step;
    T value;
  };

  /// From `step` on, whatever was set before for that step or a later one.
  void set(StepNumber step, T value) {
    while (!changes_.empty() && changes_.back().step >= step) changes_.pop_back();
    changes_.push_back({step, std::move(value)});
  }

  /// The default `T` before the first change.
  [[nodiscard]] T at(StepNumber step) const {
    const auto after = std::ranges::upper_bound(changes_, step, {}, &Change::step);
    return after == changes_.begin() ? T{} : std::prev(after)->value;
  }

  [[nodiscard]] const std::vector<Change>& changes() const { return changes_; }

 private:
  std::vector<Change> changes_;
};

}  // namespace lifeline::replay
