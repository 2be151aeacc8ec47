#include <iostream>
#include <memory>

struct Apple {
  ~Apple() { std::cout << "Eaten\n"; }
};

struct Basket {
  std::unique_ptr<Apple> fruit;
  Basket() : fruit(std::make_unique<Apple>()) {}
};

int main() {
  auto mine = std::make_unique<Basket>();
  std::cout << "A fresh one, please\n";
  mine = std::make_unique<Basket>();
  std::cout << "Thank you\n";
}
