#include <iostream>
#include <stdexcept>

struct Engine {
  Engine() {}
  ~Engine() {}
};

struct Car {
  Engine* engine = nullptr;

  Car(int wheels) {
    engine = new Engine;
    if (wheels < 3) throw std::runtime_error("it tips over");
  }
  ~Car() { delete engine; }
};

int main() {
  try {
    Car* taxi = new Car(2);
    delete taxi;
  } catch (const std::exception& error) {
    std::cout << "No car: " << error.what() << '\n';
  }
}
