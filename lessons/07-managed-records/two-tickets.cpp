#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

struct Ticket {
  Field<int> rides{"rides"};

  void initialize() { rides = 10; }
  void assign(const Ticket& source) { rides = source.rides; }
  void finalize() { std::cout << rides << " left\n"; }
};

int main() {
  Record<Ticket> mine;
  mine->rides -= 1;
  Record<Ticket> yours = mine;
  yours->rides -= 4;
  std::cout << "End of the line\n";
}
