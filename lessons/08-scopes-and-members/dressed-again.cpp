#include <iostream>

struct Socks {
  Socks(int size) { std::cout << "Socks on: " << size << '\n'; }
  ~Socks() { std::cout << "Socks off\n"; }
};

struct Shoes {
  Shoes(int size) { std::cout << "Shoes on: " << size << '\n'; }
  ~Shoes() { std::cout << "Shoes off\n"; }
};

struct Walker {
  Socks socks;
  Shoes shoes;

  Walker(int size) : socks(size), shoes(size) {}
  ~Walker() { std::cout << "Home again\n"; }
};

int main() {
  Walker ann(38);
  std::cout << "Out for a walk\n";
}
