#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Guest : public Class<Guest> {
 public:
  Field<Shared<Guest>> next{"next"};

  void hear(int turns) {
    std::cout << "Pass it on\n";
    if (turns > 0) next->hear(turns - 1);
  }
  void do_destroy() override { std::cout << "Goodbye\n"; }
};

void party() {
  auto anna = Shared<Guest>::make();
  auto ben = Shared<Guest>::make();
  auto cleo = Shared<Guest>::make();
  anna->next = ben;
  ben->next = cleo;
  cleo->next = anna;
  anna->hear(3);
}

int main() {
  party();
  std::cout << "Lights out\n";
}
