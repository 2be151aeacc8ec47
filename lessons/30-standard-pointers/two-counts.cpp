#include <iostream>
#include <memory>

struct Cat {
  Cat() { std::cout << "Moves in\n"; }
  ~Cat() { std::cout << "Moves out\n"; }
  std::shared_ptr<Cat> visit() {
    return std::shared_ptr<Cat>(this);
  }
};

int main() {
  std::shared_ptr<Cat> home(new Cat);
  {
    std::shared_ptr<Cat> next_door = home->visit();
    std::cout << "Second dinner\n";
  }
  std::cout << "Bedtime\n";
}
