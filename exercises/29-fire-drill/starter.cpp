#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

struct Alarm : Unknown {
  virtual void ring() = 0;
};

class Bell : public Implements<Bell, Alarm> {
 public:
  void ring() override { std::cout << "Ring!\n"; }
};

void drill(Interface<Alarm> tested) { tested->ring(); }

int main() {
  auto* hall = Bell::create();
  drill(hall);
  std::cout << "Fire!\n";
  hall->ring();
}
