// A simulation that needs 100 MB of objects each day, in three sizes and in random order, and drops
// them all in the evening. The numbers are those of the article that the factory comes from.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <lifeline/memory.hpp>
#include <random>
#include <vector>

#include "measure/small_work.hpp"

namespace lifeline::measure {

enum class Size : std::uint8_t { small, medium, large };

inline constexpr std::size_t kSmallOnes = 17'406;
inline constexpr std::size_t kMediumOnes = 873;
inline constexpr std::size_t kLargeOnes = 43;

template <std::size_t kKilobytes, class Parent = FactoryObject>
class Table : public Class<Table<kKilobytes, Parent>, Parent> {
 public:
  void do_create() { init(); }
  void init() override { rows = 1; }

  int rows;
  std::array<std::byte, kKilobytes * 1024> cells;
};

class Race {
 public:
  Race() {
    order_.insert(order_.end(), kSmallOnes, Size::small);
    order_.insert(order_.end(), kMediumOnes, Size::medium);
    order_.insert(order_.end(), kLargeOnes, Size::large);
    today_.reserve(order_.size());
  }

  /// Draws the order of the next day's objects, which is no part of the day's work.
  void shuffle() { std::ranges::shuffle(order_, dice_); }

  /// `Parent` can say where new-instance finds storage.
  template <class Parent = FactoryObject>
  void create_for_a_day() {
    run_day([] { return Table<2, Parent>::create(); }, [] { return Table<40, Parent>::create(); },
            [] { return Table<800, Parent>::create(); },
            [](FactoryObject* object) { free(object); });
  }

  void recycle_for_a_day() {
    run_day([this] { return small_.request(); }, [this] { return medium_.request(); },
            [this] { return large_.request(); },
            [](FactoryObject* object) { object->recycle_self(); });
  }

 private:
  void run_day(auto small, auto medium, auto large, auto drop) {
    for (const Size size : order_) {
      switch (size) {
        case Size::small: today_.push_back(small()); break;
        case Size::medium: today_.push_back(medium()); break;
        case Size::large: today_.push_back(large()); break;
      }
    }
    use(today_.data());
    for (FactoryObject* object : today_) drop(object);
    today_.clear();
  }

  std::mt19937 dice_;
  std::vector<Size> order_;
  std::vector<FactoryObject*> today_;
  Factory<Table<2>> small_{kSmallOnes};
  Factory<Table<40>> medium_{kMediumOnes};
  Factory<Table<800>> large_{kLargeOnes};
};

}  // namespace lifeline::measure
