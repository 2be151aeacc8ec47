#include <iostream>
#include <memory>
#include <utility>

struct Parcel {
  Parcel() { std::cout << "Packed\n"; }
  ~Parcel() { std::cout << "Unpacked\n"; }
};

void deliver(std::unique_ptr<Parcel> courier) {
  if (courier) std::cout << "On its way\n";
}

int main() {
  auto sender = std::make_unique<Parcel>();
  deliver(std::move(sender));
  std::cout << "Evening\n";
}
