#include <iostream>

struct Cake {
  int slices = 8;

  Cake() { std::cout << "Baked\n"; }
  Cake(const Cake& other) : slices(other.slices) {}
  ~Cake() { std::cout << "Eaten\n"; }
};

int main() {
  Cake lemon;
  auto ask_ann = [lemon] { return lemon.slices; };
  auto ask_bob = [&lemon] { return lemon.slices; };
  lemon.slices = 5;
  std::cout << ask_ann() << " slices, says Ann\n";
  std::cout << ask_bob() << " slices, says Bob\n";
}
