#include <iostream>
#include <stdexcept>

struct Engine {
  Engine() { std::cout << "Engine in\n"; }
  ~Engine() { std::cout << "Engine out\n"; }
};

struct Wheels {
  Wheels(int count) {
    if (count < 3) throw std::runtime_error("it tips over");
  }
  ~Wheels() { std::cout << "Wheels off\n"; }
};

struct Radio {
  Radio() { std::cout << "Radio in\n"; }
  ~Radio() { std::cout << "Radio out\n"; }
};

struct Car {
  Engine engine;
  Wheels wheels;
  Radio radio;

  Car(int count) : wheels(count) {}
  ~Car() { std::cout << "Car scrapped\n"; }
};

int main() {
  try {
    Car taxi(2);
  } catch (const std::exception& error) {
    std::cout << "No car: " << error.what() << '\n';
  }
}
