#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>

using namespace lifeline;

class Vehicle : public Class<Vehicle> {
  Field<int> wheels_{"wheels"};

 public:
  void do_create(int wheels) {
    if (wheels < 3) throw std::runtime_error("it tips over");
    wheels_ = wheels;
  }
  void do_destroy() override { std::cout << "Wheels off\n"; }
};

class Bus : public Class<Bus, Vehicle> {
  Field<int> seats_{"seats"};

 public:
  void do_create(int wheels, int seats) {
    inherited().create(wheels);
    if (seats < 9) throw std::runtime_error("too few seats");
    seats_ = seats;
  }
  void do_destroy() override {
    std::cout << "Seats out\n";
    inherited().destroy();
  }
};

int main() {
  try {
    Bus* shuttle = Bus::create(2, 40);
    free(shuttle);
  } catch (const std::exception& error) {
    std::cout << "No bus: " << error.what() << '\n';
  }
}
