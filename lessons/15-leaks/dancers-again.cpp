#include <iostream>
#include <memory>

struct Dancer {
  std::weak_ptr<Dancer> partner;
  ~Dancer() { std::cout << "Goes home\n"; }
};

int main() {
  auto lead = std::make_shared<Dancer>();
  auto follow = std::make_shared<Dancer>();
  lead->partner = follow;
  follow->partner = lead;
  std::cout << "The music stops\n";
}
