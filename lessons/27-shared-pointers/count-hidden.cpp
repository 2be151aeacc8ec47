#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Boat : public Class<Boat> {
  Field<int> oars_{"oars"};

 public:
  void do_create() { oars_ = 2; }
};

using Share = Shared<Boat, CountHidden>;

int main() {
  Boat* raw = Boat::create();
  Share anna(raw);
  Share ben = anna;
  {
    Share cleo(raw);
    std::cout << "Three owners\n";
  }
  std::cout << "Cleo has left\n";
}
