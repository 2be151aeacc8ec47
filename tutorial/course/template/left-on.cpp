#include <iostream>

struct Lamp {
  Lamp() { std::cout << "On\n"; }
  ~Lamp() { std::cout << "Off\n"; }
};

int main() {
  Lamp* lamp = new Lamp;
  std::cout << "Reading\n";
  lamp = nullptr;
  std::cout << "Good night\n";
}
