#include <iostream>
#include <vector>

struct Bakery {
  Bakery() { std::cout << "Open\n"; }
  ~Bakery() { std::cout << "Closed\n"; }
  std::vector<int> prices() const { return {2, 3}; }
};

int main() {
  for (Bakery corner; int price : corner.prices()) {
    std::cout << "Pay " << price << '\n';
  }
  std::cout << "Go home\n";
}
