#include <iostream>
#include <lifeline/memory.hpp>
#include <new>

using namespace lifeline;

struct Order {  // 12 bytes, and no constructor.
  int table;
  int teas;
  int cakes;
};

int main() {
  RecordPool<Order> orders;
  Order* lunch = orders.make(4, 2, 7);
  orders.free(lunch);

  void* slot = orders.pool().allocate();
  auto* by_hand = new (slot) Order;
  std::cout << "By hand: " << by_hand->cakes << " cakes\n";
  orders.free(by_hand);

  Order* made = orders.make();
  std::cout << "From make: " << made->cakes << " cakes\n";
  orders.free(made);
}
