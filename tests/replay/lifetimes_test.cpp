#include "replay/lifetimes.hpp"

#include <doctest/doctest.h>

#include <random>

namespace lifeline::replay {
namespace {

TEST_CASE("the newest that are there at a step are those that a plain search finds") {
  std::mt19937 dice(8);
  const auto below = [&dice](StepNumber end) { return static_cast<StepNumber>(dice() % end); };
  for (Index count = 0; count < 70; ++count) {
    std::vector<Lifetimes::Lifetime> all;
    for (Index index = 0; index < count; ++index) {
      const StepNumber first = below(50);
      all.push_back({index, first, below(9) == 0 ? kNever : first + below(12)});
    }
    const Lifetimes lifetimes(all);
    for (StepNumber step = 0; step < 64; ++step) {
      std::vector<Index> expected;
      for (StepNumber first = step + 1; first-- > 0;) {
        for (Index index = count; index-- > 0;) {
          if (all[index].first == first && all[index].end > step) expected.push_back(index);
        }
      }
      REQUIRE(lifetimes.newest_at(step, count) == expected);
      expected.resize(std::min<std::size_t>(expected.size(), 3));
      REQUIRE(lifetimes.newest_at(step, 3) == expected);
    }
  }
}

}  // namespace
}  // namespace lifeline::replay
