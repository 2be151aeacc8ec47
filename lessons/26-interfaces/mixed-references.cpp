#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

struct Singer : Unknown {
  virtual void sing() = 0;
};

class Canary : public Implements<Canary, Singer> {
 public:
  void sing() override { std::cout << "Tweet\n"; }
};

void concert(Interface<Singer> star) { star->sing(); }

int main() {
  Canary* pip = Canary::create();
  concert(pip);
  std::cout << "Encore!\n";
  pip->sing();
}
