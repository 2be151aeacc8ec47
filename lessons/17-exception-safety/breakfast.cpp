#include <iostream>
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
  Pan* pan = new Pan;
  Egg* egg = new Egg;
  std::cout << "Sizzle\n";
  delete egg;
  delete pan;
}

int main() {
  try {
    cook();
  } catch (const std::bad_alloc&) {
    std::cout << "No breakfast\n";
  }
}
