#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

struct Visitor : Unknown {};

void sign_in(Interface<Visitor> newcomer) {
  if (newcomer) std::cout << "Signed in\n";
}

class Guest : public Implements<Guest, Visitor> {
 public:
  void do_create() {
    sign_in(this);
    std::cout << "Unpacking\n";
  }
};

int main() {
  Interface<Visitor> room = Guest::create();
  std::cout << "Good night\n";
}
