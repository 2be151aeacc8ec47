#include <iostream>

struct Cake {
  int slices = 8;

  Cake() { std::cout << "Baked\n"; }
  Cake(const Cake& other) : slices(other.slices) {}
  ~Cake() { std::cout << "Eaten\n"; }
};

auto plan_party() {
  Cake lemon;
  return [&lemon] { return lemon.slices; };  // NOLINT
}

int main() {
  [[maybe_unused]] auto serve = plan_party();
  std::cout << "The guests arrive\n";
}
