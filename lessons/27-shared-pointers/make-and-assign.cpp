#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Boat : public Class<Boat> {};

using Share = Shared<Boat>;

int main() {
  auto anna = Share::make();
  auto ben = Share::make();
  std::cout << "A boat each\n";
  ben = anna;
  std::cout << "One is enough\n";
  ben = anna;
  std::cout << "Still sharing\n";
}
