// Random choices that are the same with every compiler and standard library.
#pragma once

#include <cstddef>
#include <random>
#include <vector>

namespace lifeline::generated {

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  /// Both ends are included.
  int between(int low, int high) {
    return low + static_cast<int>(below(static_cast<std::size_t>(high - low) + 1));
  }
  std::size_t below(std::size_t count) { return engine_() % count; }
  bool one_in(std::size_t count) { return below(count) == 0; }

  template <class Item>
  Item pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

 private:
  std::mt19937 engine_;  // The standard fixes its numbers, but not those of the distributions.
};

}  // namespace lifeline::generated
