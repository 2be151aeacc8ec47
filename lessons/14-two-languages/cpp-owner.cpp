#include <iostream>
#include <memory>
#include <stdexcept>

struct Engine {
  Engine() {}
  ~Engine() {}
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
    Car* taxi = new Car(2);
    delete taxi;
  } catch (const std::exception& error) {
    std::cout << "No car: " << error.what() << '\n';
  }
}
