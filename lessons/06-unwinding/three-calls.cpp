#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>

using namespace lifeline;

class Bowl : public Class<Bowl> {};

void crack_egg() { throw std::runtime_error("bad egg"); }

void mix() {
  crack_egg();
  std::cout << "Stir\n";
}

void bake() {
  Bowl* dish = Bowl::create();
  mix();
  free(dish);
}

int main() {
  try {
    bake();
    std::cout << "Cake!\n";
  } catch (const std::exception& error) {
    std::cout << "No cake: " << error.what() << '\n';
  }
}
