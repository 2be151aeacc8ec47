#include <iostream>
#include <memory>
#include <utility>

struct Torch {
  Torch() { std::cout << "Lit\n"; }
  ~Torch() { std::cout << "Out\n"; }
  void carry() const { std::cout << "Carried\n"; }
};

void run_on(std::unique_ptr<Torch> second) { second->carry(); }

int main() {
  auto first = std::make_unique<Torch>();
  run_on(std::move(first));
  std::cout << "The race is over\n";
}
