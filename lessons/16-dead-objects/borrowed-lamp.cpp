#include <iostream>

struct Lamp {
  Lamp() { std::cout << "Bought\n"; }
  ~Lamp() { std::cout << "Thrown away\n"; }
  void shine() { std::cout << "Light\n"; }
};

int main() {
  auto* mine = new Lamp;
  Lamp* borrowed = mine;
  delete mine;
  mine = nullptr;
  std::cout << "Later\n";
  if (borrowed != nullptr) borrowed->shine();  // NOLINT
}
