#include <iostream>

struct Lamp {
  Lamp() { std::cout << "On\n"; }
  ~Lamp() { std::cout << "Off\n"; }
};

int main() {
  Lamp porch;
  {
    Lamp cellar;
    std::cout << "Fetch a jar\n";
  }
  Lamp kitchen;
  std::cout << "Eat supper\n";
}
