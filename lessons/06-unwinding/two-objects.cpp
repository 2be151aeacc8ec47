#include <iostream>
#include <lifeline/lifeline.hpp>
#include <stdexcept>

using namespace lifeline;

class Bowl : public Class<Bowl> {};

class Whisk : public Class<Whisk> {
 public:
  void do_create() { throw std::runtime_error("bent whisk"); }
};

void bake() {
  Bowl* dish = Bowl::create();
  Whisk* tool = Whisk::create();
  try_finally(
      [&] {  // try
        std::cout << "Stir\n";
      },
      [&] {  // finally
        free(tool);
        free(dish);
      });
}

int main() {
  try {
    bake();
  } catch (const std::exception& error) {
    std::cout << "No cake: " << error.what() << '\n';
  }
}
