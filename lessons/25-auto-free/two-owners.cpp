#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Bike : public Class<Bike> {
 public:
  void do_destroy() override { std::cout << "Scrapped\n"; }
};

int main() {
  AutoFree anna(Bike::create());
  {
    // AutoFree ben = anna;  does not compile.
    AutoFree ben(anna.get());
    std::cout << "Ben rides\n";
  }
  std::cout << "Ben has left\n";
}
