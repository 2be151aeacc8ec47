#include <iostream>
#include <memory>

struct Room {
  Room() { std::cout << "Light on\n"; }
  ~Room() { std::cout << "Light off\n"; }
};

struct Bathroom : Room {
  Bathroom() { std::cout << "Tap on\n"; }
  ~Bathroom() { std::cout << "Tap off\n"; }
};

int main() {
  std::unique_ptr<Room> room = std::make_unique<Bathroom>();
}
