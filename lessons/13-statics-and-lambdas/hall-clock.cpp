#include <iostream>

struct Clock {
  Clock() { std::cout << "Wound up\n"; }
  ~Clock() { std::cout << "Run down\n"; }
};

Clock hall;

int main() {
  std::cout << "Good morning\n";
  Clock watch;
  std::cout << "Good night\n";
}

Clock tower;
