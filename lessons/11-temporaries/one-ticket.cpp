#include <iostream>

struct Ticket {
  int seat;

  Ticket(int number) : seat(number) {}
  ~Ticket() { std::cout << "Torn up\n"; }
};

int main() {
  {
    const Ticket& mine = Ticket(12);
    std::cout << "Find the row\n";
    std::cout << "Sit in seat " << mine.seat << '\n';
  }
  std::cout << "Go home\n";
}
