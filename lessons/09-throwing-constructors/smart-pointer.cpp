#include <iostream>
#include <memory>
#include <stdexcept>

struct Engine {
  Engine() { std::cout << "Engine in\n"; }
  ~Engine() { std::cout << "Engine out\n"; }
};

struct Car {
  std::unique_ptr<Engine> engine;

  Car(int wheels) {
    engine = std::make_unique<Engine>();
    if (wheels < 3) throw std::runtime_error("it tips over");
  }
};

int main() {
  try {
    Car taxi(2);
  } catch (const std::exception& error) {
    std::cout << "No car: " << error.what() << '\n';
  }
}
