#include <iostream>

struct Ticket {
  Ticket() { std::cout << "Printed\n"; }
  ~Ticket() { std::cout << "Torn up\n"; }
};

void sell(int seats) {
  auto* stub = new Ticket;
  if (seats == 0) return;
  std::cout << "Enjoy the show\n";
  delete stub;
}

int main() {
  sell(1);
  sell(0);
}
