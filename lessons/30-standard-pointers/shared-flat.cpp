#include <iostream>
#include <memory>
#include <utility>

struct Flat {
  Flat() { std::cout << "Rented\n"; }
  ~Flat() { std::cout << "Given up\n"; }
};

int main() {
  auto anna = std::make_shared<Flat>();
  std::shared_ptr<Flat> ben = anna;
  std::shared_ptr<Flat> cleo = std::move(ben);
  std::cout << "Cleo has Ben's room\n";
  anna.reset();
  std::cout << "Anna has left\n";
}
