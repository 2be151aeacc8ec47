#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Boat : public Class<Boat, Counted> {};

using Share = Shared<Boat, CountInBase>;

int main() {
  Share anna(Boat::create());
  {
    Share ben = anna;
    std::cout << "Two owners\n";
  }
  std::cout << "Ben has left\n";
}
