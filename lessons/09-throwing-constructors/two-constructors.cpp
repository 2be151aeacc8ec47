#include <iostream>
#include <stdexcept>

struct Engine {
  Engine() { std::cout << "Engine in\n"; }
  ~Engine() { std::cout << "Engine out\n"; }
};

struct Car {
  Engine* engine = nullptr;

  Car() { engine = new Engine; }
  Car(int wheels) : Car() {
    if (wheels < 3) throw std::runtime_error("it tips over");
  }
  ~Car() { delete engine; }
};

int main() {
  try {
    Car taxi(2);
  } catch (const std::exception& error) {
    std::cout << "No car: " << error.what() << '\n';
  }
}
