#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

class Boat : public Class<Boat> {};

struct Share {
  Field<Boat*> target{"target"};
  Field<int> count{"count"};

  void assign(const Share& source) {
    target = source.target;
    count += 1;
  }
  void finalize() {
    count -= 1;
    if (count == 0) free(target);
  }
};

int main() {
  Record<Share> anna;
  anna->target = Boat::create();
  anna->count += 1;
  {
    Record<Share> ben = anna;
    std::cout << "Two owners\n";
  }
  std::cout << "Ben has left\n";
}
