#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>

using namespace lifeline;

int total = 0;

class Coin : public Class<Coin> {
  Field<int> cents_{"cents"};

 public:
  void do_create(int cents) { cents_ = cents; }
  void after_construction() override { total += cents_; }
};

int main() {
  Storage<Coin> purse;
  purse.create(20);

  UncheckedFastStorage<Coin> pocket;
  pocket.create(50);

  std::cout << "Total: " << total << '\n';
  pocket.free();
  purse.free();
}
