#pragma GCC diagnostic ignored "-Wreorder"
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
  Shoes shoes;
  Socks socks;

  Walker(int size) : socks(size), shoes(size) {}
  ~Walker() { std::cout << "Home again\n"; }
};

int main() {
  Walker ann(38);
  std::cout << "Out for a walk\n";
}
