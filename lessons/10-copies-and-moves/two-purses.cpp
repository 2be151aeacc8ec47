#include <iostream>
#include <utility>

struct Purse {
  int coins;

  Purse(int amount) : coins(amount) {}
  Purse(Purse&& other) noexcept : coins(other.coins) {
    std::cout << "Moving " << coins << " coins\n";
    other.coins = 0;
  }
  ~Purse() { std::cout << "Coins inside: " << coins << '\n'; }
};

int main() {
  Purse shabby(12);
  Purse shiny = std::move(shabby);
  std::cout << "Off to the shops\n";
}
