#pragma GCC diagnostic ignored "-Wdangling-pointer"  // NOLINT
#include <iostream>

struct Candle {
  Candle() { std::cout << "Lit\n"; }
  ~Candle() { std::cout << "Blown out\n"; }
  void shine() { std::cout << "Light\n"; }
};

int main() {
  Candle* light = nullptr;
  {
    Candle stub;
    light = &stub;
    std::cout << "Cosy\n";
  }
  light->shine();
}
