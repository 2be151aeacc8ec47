#include <iostream>
#include <memory>

struct Cake {
  Cake() { std::cout << "Baked\n"; }
  ~Cake() { std::cout << "Eaten\n"; }
};

int main() {
  auto plate = std::make_shared<Cake>();
  std::weak_ptr<Cake> dog = plate;
  std::shared_ptr<Cake> paw = dog.lock();
  plate.reset();
  std::cout << "The plate is empty\n";
  paw.reset();
  paw = dog.lock();
  std::cout << (paw ? "More cake\n" : "Only crumbs\n");
}
