#include <iostream>
#include <lifeline/ownership.hpp>
#include <utility>

using namespace lifeline;

class Bike : public Class<Bike> {
 public:
  void ride() { std::cout << "Ring ring\n"; }
  void do_destroy() override { std::cout << "Scrapped\n"; }
};

void lend(Bike* ben) { ben->ride(); }

int main() {
  AutoFree anna(Bike::create());
  lend(anna.get());
  std::cout << "Back from Ben\n";
  {
    AutoFree cleo = std::move(anna);
    std::cout << "Sold to Cleo\n";
  }
  std::cout << "Cleo has left\n";
}
