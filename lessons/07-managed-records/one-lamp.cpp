#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

struct Lamp {
  void initialize() { std::cout << "Light on\n"; }
  void finalize() { std::cout << "Light off\n"; }
};

int main() {
  std::cout << "Evening\n";
  {
    Record<Lamp> light;
    std::cout << "Read\n";
  }
  std::cout << "Sleep\n";
}
