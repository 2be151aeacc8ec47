#include <iostream>

struct Engine {
  Engine() { std::cout << "Engine in\n"; }
  ~Engine() { std::cout << "Engine out\n"; }
};

struct Bell {
  Bell() { std::cout << "Bell in\n"; }
  ~Bell() { std::cout << "Bell out\n"; }
};

struct Vehicle {
  Engine engine;

  Vehicle() { std::cout << "Vehicle ready\n"; }
  ~Vehicle() { std::cout << "Vehicle scrapped\n"; }
};

struct Bus : Vehicle {
  Bell bell;

  Bus() { std::cout << "Bus ready\n"; }
  ~Bus() { std::cout << "Bus scrapped\n"; }
};

int main() {
  Bus shuttle;
  std::cout << "All aboard\n";
}
