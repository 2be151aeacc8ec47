#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Ladder : public Class<Ladder> {
 public:
  void climb() { std::cout << "Up we go\n"; }
  void do_destroy() override { std::cout << "Scrapped\n"; }
};

void lend_to_neighbour(Ladder* loan) { loan->climb(); }

int main() {
  AutoFree mine(Ladder::create());
  lend_to_neighbour(mine.get());
  mine->climb();
}
