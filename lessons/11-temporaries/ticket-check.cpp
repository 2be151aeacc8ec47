#include <iostream>

struct Ticket {
  int seat;

  Ticket(int number) : seat(number) {}
  ~Ticket() { std::cout << "Torn up\n"; }
};

const Ticket& check(const Ticket& shown) {
  std::cout << "Seat " << shown.seat << " is upstairs\n";
  return shown;  // NOLINT
}

int main() {
  [[maybe_unused]] const Ticket& mine = check(Ticket(12));
  std::cout << "Climb the stairs\n";

  Ticket bought(14);
  const Ticket& yours = check(bought);
  std::cout << "Sit in seat " << yours.seat << '\n';
}
