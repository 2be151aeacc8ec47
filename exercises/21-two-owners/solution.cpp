#include <iostream>
#include <memory>

struct Car {
  Car() { std::cout << "Bought\n"; }
  ~Car() { std::cout << "Scrapped\n"; }
  void drive() const { std::cout << "Vroom\n"; }
};

int main() {
  std::shared_ptr<Car> anns = std::make_shared<Car>();
  std::shared_ptr<Car> bens = anns;
  anns->drive();
  anns.reset();
  std::cout << "Ann moves away\n";
  bens->drive();
}
