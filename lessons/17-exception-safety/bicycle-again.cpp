#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

class Wheel : public Class<Wheel> {};

class Bicycle : public Class<Bicycle> {
  Field<Wheel*> front_{"front"};
  Field<Wheel*> back_{"back"};

 public:
  void do_create() {
    front_ = Wheel::create();
    back_ = Wheel::create();
  }
  void do_destroy() override {
    free(back_);
    free(front_);
  }
};

int main() {
  try {
    free(Bicycle::create());
  } catch (const std::exception&) {
    std::cout << "Walk instead\n";
  }
}
