#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

struct Camera : Unknown {
  virtual void snap() = 0;
};
struct Torch : Unknown {
  virtual void shine() = 0;
};

class Phone : public Implements<Phone, Camera, Torch> {
 public:
  void snap() override { std::cout << "Click\n"; }
  void shine() override { std::cout << "Light\n"; }
};

int main() {
  Interface<Camera> lens = Phone::create();
  Interface<Torch> lamp = query<Torch>(lens);
  lens->snap();
  lens.reset();
  lamp->shine();
}
