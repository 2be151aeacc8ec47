#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "replay/history.hpp"

namespace lifeline::replay {

/// Tells which entries of a table are there at a step, without going through the table.
class Lifetimes {
 public:
  struct Lifetime {
    Index index;
    StepNumber first;
    StepNumber end;  ///< The first step at which it is no longer there.
  };

  Lifetimes() = default;
  explicit Lifetimes(std::vector<Lifetime> lifetimes);

  /// All that have begun by `step`, in the order in which they did.
  [[nodiscard]] std::span<const Lifetime> begun_by(StepNumber step) const;

  /// At most `most` of those that are there at `step`, the newest first.
  [[nodiscard]] std::vector<Index> newest_at(StepNumber step, std::size_t most) const;

 private:
  std::vector<Lifetime> lifetimes_;

  // A binary tree in an array, with its root at 1 and a leaf for each lifetime in its second half.
  // Each node has the latest end below it.
  std::vector<StepNumber> latest_ends_;
};

}  // namespace lifeline::replay
