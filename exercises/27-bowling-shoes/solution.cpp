#include <iostream>
#include <lifeline/memory.hpp>
#include <stdexcept>

using namespace lifeline;

class Shoes : public Class<Shoes, FactoryObject> {
  Field<int> games_{"games"};

 public:
  void init() override { games_ = 0; }
  void bowl() {
    ++games_;
    std::cout << "Game " << games_ << '\n';
  }
};

void play(Factory<Shoes>& rack, bool lane_jams) {
  Shoes* pair = rack.request();
  try_finally(
      [&] {
        pair->bowl();
        if (lane_jams)
          throw std::runtime_error("the lane jams");
      },
      [&] { pair->recycle_self(); });
}

int main() {
  Factory<Shoes> rack(1);
  play(rack, false);
  try {
    play(rack, true);
  } catch (const std::runtime_error& error) {
    std::cout << "Sorry, " << error.what() << '\n';
  }
}
