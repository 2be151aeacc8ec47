#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>

using namespace lifeline;

class Pole : public Class<Pole> {};

class Lamp : public Class<Lamp> {
 public:
  void put_out() { std::cout << "Lamp out\n"; }
};

class Tent : public Class<Tent> {
  Field<Pole*> pole_{"pole"};
  Field<Lamp*> lamp_{"lamp"};

 public:
  void do_create(bool is_stormy) {
    pole_ = Pole::create();
    if (is_stormy) throw std::runtime_error("it blows away");
    lamp_ = Lamp::create();
  }
  void do_destroy() override {
    lamp_->put_out();
    free(lamp_);
    free(pole_);
  }
};

int main() {
  try {
    free(Tent::create(false));
    free(Tent::create(true));
  } catch (const std::exception& error) {
    std::cout << "No tent: " << error.what() << '\n';
  }
}
