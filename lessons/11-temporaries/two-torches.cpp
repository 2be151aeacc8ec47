#include <iostream>

struct Torch {
  Torch() { std::cout << "Light\n"; }
  ~Torch() { std::cout << "Dark\n"; }
  int battery() const { return 80; }
};

int main() {
  std::cout << Torch().battery() << "% charged\n";

  Torch{};  // NOLINT
  std::cout << "Down the stairs\n";

  Torch spare;
  std::cout << "Up the stairs\n";
}
