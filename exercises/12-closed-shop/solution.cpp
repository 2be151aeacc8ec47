#include <iostream>

struct Cake {
  Cake() { std::cout << "Baked\n"; }
  ~Cake() { std::cout << "Cleared away\n"; }
  void eat() const { std::cout << "Lovely\n"; }
};

struct Shop {
  Cake cake;

  const Cake& window() const { return cake; }
};

Shop open_shop() { return Shop(); }

int main() {
  Shop shop = open_shop();
  const Cake& cake = shop.window();
  cake.eat();
}
