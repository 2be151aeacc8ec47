#include <iostream>

struct Chair {
  Chair() { std::cout << "Unfold\n"; }
  ~Chair() { std::cout << "Fold\n"; }
};

int main() {
  std::cout << "Doors open\n";
  Chair row[3];
  std::cout << "The show is over\n";
}
