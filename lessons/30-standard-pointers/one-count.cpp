#include <iostream>
#include <memory>

struct Cat : std::enable_shared_from_this<Cat> {
  Cat() { std::cout << "Moves in\n"; }
  ~Cat() { std::cout << "Moves out\n"; }
  std::shared_ptr<Cat> visit() { return shared_from_this(); }
};

int main() {
  auto home = std::make_shared<Cat>();
  {
    std::shared_ptr<Cat> next_door = home->visit();
    std::cout << "Second dinner\n";
  }
  std::cout << "Bedtime\n";
}
