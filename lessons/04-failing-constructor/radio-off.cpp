#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>

using namespace lifeline;

class Engine : public Class<Engine> {};

class Radio : public Class<Radio> {
 public:
  void switch_off() { std::cout << "Click\n"; }
};

class Car : public Class<Car> {
  Field<Engine*> engine_{"engine"};
  Field<Radio*> radio_{"radio"};

 public:
  void do_create(int wheels) {
    engine_ = Engine::create();
    if (wheels < 3) throw std::runtime_error("it tips over");
    radio_ = Radio::create();
  }
  void do_destroy() override {
    radio_->switch_off();
    free(radio_);
    free(engine_);
  }
};

int main() {
  try {
    Car* taxi = Car::create(2);
    free(taxi);
  } catch (const std::exception& error) {
    std::cout << "No car: " << error.what() << '\n';
  }
}
