#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>
#include <string>

using namespace lifeline;

class Coin : public Class<Coin> {
  Field<int> cents_{"cents"};
  Field<std::string> motto_{"motto"};

 public:
  void do_create(int cents) {
    cents_ = cents;
    motto_ = "Spend me wisely, friend";
  }
};

int main() {
  UncheckedFastStorage<Coin> pocket;
  pocket.create(50);
  std::cout << "One in the pocket\n";
  pocket.free();
}
