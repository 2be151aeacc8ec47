#include <iostream>

struct Lamp {
  Lamp() { std::cout << "On\n"; }
  ~Lamp() { std::cout << "Off\n"; }
};

int main() {
  {
    Lamp lamp;
    std::cout << "Reading\n";
  }
  std::cout << "Good night\n";
}
