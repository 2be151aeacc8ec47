#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>

using namespace lifeline;

class Coin : public Class<Coin> {
  Field<int> cents_{"cents"};

 public:
  void do_create(int cents) { cents_ = cents; }
};

int main() {
  Storage<Coin> purse;
  purse.create(20);
  std::cout << "One in the purse\n";

  FastStorage<Coin> pocket;
  pocket.create(50);
  std::cout << "One in the pocket\n";

  pocket.free();
  std::cout << "The pocket is empty\n";
  purse.free();
}
