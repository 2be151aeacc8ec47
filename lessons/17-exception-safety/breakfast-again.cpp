#include <iostream>
#include <memory>
#include <new>

struct Pan {
  Pan() { std::cout << "Pan out\n"; }
  ~Pan() { std::cout << "Pan washed\n"; }
};
struct Egg {
  Egg() { std::cout << "Egg cracked\n"; }
  ~Egg() { std::cout << "Egg eaten\n"; }
};

void cook() {
  auto pan = std::make_unique<Pan>();
  auto egg = std::make_unique<Egg>();
  std::cout << "Sizzle\n";
}

int main() {
  try {
    cook();
  } catch (const std::bad_alloc&) {
    std::cout << "No breakfast\n";
  }
}
