#include <iostream>

struct Kettle {
  Kettle() { std::cout << "Kettle bought\n"; }
  ~Kettle() { std::cout << "Kettle thrown out\n"; }
};

struct Cup {
  Cup() { std::cout << "Cup filled\n"; }
  ~Cup() { std::cout << "Cup washed\n"; }
};

void make_tea() {
  static Kettle copper;
  Cup mug;
}

int main() {
  std::cout << "Good morning\n";
  make_tea();
  make_tea();
  std::cout << "Good night\n";
}
