#include <iostream>
#include <memory>

struct Car {
  Car() { std::cout << "Bought\n"; }
  ~Car() { std::cout << "Scrapped\n"; }
  void drive() const { std::cout << "Vroom\n"; }
};

int main() {
  Car* car = new Car;
  std::shared_ptr<Car> anns(car);
  std::shared_ptr<Car> bens(car);
  anns->drive();
  anns.reset();
  std::cout << "Ann moves away\n";
  bens->drive();
}
