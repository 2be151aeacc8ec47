#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Bicycle : public Class<Bicycle> {
  Field<int> gears_{"gears"};
  Field<int> inches_{"inches"};

 public:
  void do_create(int gears) { gears_ = gears; }
};

int main() {
  Shared<Bicycle> mine(Bicycle::create(7));
  Shared<Bicycle> yours = mine;

  Local<Bicycle> indoors(3);
  try {
    Shared<Bicycle> theirs(indoors.get());
  } catch (const std::logic_error&) {
    std::cout << "It cannot be shared\n";
  }
}
