#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Tent : public Class<Tent> {
 public:
  void do_destroy() override { std::cout << "Packed up\n"; }
};

void camp(bool raining) {
  Tent* shelter = Tent::create();
  if (raining) {
    std::cout << "Too wet\n";
    return;
  }
  std::cout << "A fine night\n";
  free(shelter);
}

int main() {
  camp(true);
  std::cout << "Home again\n";
}
