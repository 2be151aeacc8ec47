#include "replay/lifetimes.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace lifeline::replay {

Lifetimes::Lifetimes(std::vector<Lifetime> lifetimes) : lifetimes_(std::move(lifetimes)) {
  if (!std::ranges::is_sorted(lifetimes_, {}, &Lifetime::first)) {
    std::ranges::stable_sort(lifetimes_, {}, &Lifetime::first);
  }
  const std::size_t leaves = std::bit_ceil(lifetimes_.size());
  latest_ends_.resize(2 * leaves);
  for (std::size_t i = 0; i < lifetimes_.size(); ++i) latest_ends_[leaves + i] = lifetimes_[i].end;
  for (std::size_t node = leaves - 1; node > 0; --node) {
    latest_ends_[node] = std::max(latest_ends_[2 * node], latest_ends_[2 * node + 1]);
  }
}

std::span<const Lifetimes::Lifetime> Lifetimes::begun_by(StepNumber step) const {
  return {lifetimes_.begin(), std::ranges::upper_bound(lifetimes_, step, {}, &Lifetime::first)};
}

std::vector<Index> Lifetimes::newest_at(StepNumber step, std::size_t most) const {
  std::vector<Index> found;
  const std::size_t begun = begun_by(step).size();
  if (begun == 0) return found;
  const std::size_t leaves = latest_ends_.size() / 2;
  for (std::size_t node = leaves + begun - 1; found.size() < most;) {
    if (latest_ends_[node] > step) {
      if (node < leaves) {
        node = 2 * node + 1;
        continue;
      }
      found.push_back(lifetimes_[node - leaves].index);
    }
    // On to the largest subtree that lies just to the left.
    while (node % 2 == 0) node /= 2;
    if (--node == 0) break;
  }
  return found;
}

}  // namespace lifeline::replay
