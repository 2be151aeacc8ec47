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
  auto* mine = new Basket;
  std::cout << "A fresh one, please\n";
  mine = new Basket;
  delete mine;
}
