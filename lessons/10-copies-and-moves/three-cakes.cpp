#include <iostream>

struct Cake {
  int slices = 8;

  Cake() { std::cout << "Baked\n"; }
  Cake(const Cake& other) : slices(other.slices) {
    std::cout << "Copied\n";
  }
  ~Cake() { std::cout << "Eaten\n"; }
};

Cake bake() { return Cake(); }

Cake bake_and_taste() {
  Cake fresh;
  fresh.slices = 7;
  return fresh;
}

int main() {
  Cake mine = bake();
  Cake yours = mine;
  yours.slices = 4;
  std::cout << "I have " << mine.slices << " slices\n";
  Cake theirs = bake_and_taste();
}
