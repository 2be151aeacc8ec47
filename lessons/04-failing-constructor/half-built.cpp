#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>

using namespace lifeline;

class Engine : public Class<Engine> {};

class Car : public Class<Car> {
  Field<Engine*> engine_{"engine"};
  Field<Engine*> spare_{"spare"};

 public:
  void do_create(int wheels) {
    engine_ = Engine::create();
    if (wheels < 3) throw std::runtime_error("tips over");
    spare_ = Engine::create();
  }
  void do_destroy() override {
    free(spare_);
    free(engine_);
  }
};

int main() {
  try {
    Car* taxi = Car::create(2);
    free(taxi);
  } catch (const std::exception& error) {
    std::cout << "No car: it " << error.what() << '\n';
  }
}
