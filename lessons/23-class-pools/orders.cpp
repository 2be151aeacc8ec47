#include <iostream>
#include <lifeline/memory.hpp>
#include <new>

using namespace lifeline;

struct Order {  // 12 bytes, and no constructor.
  int table;
  int drinks;
  int cakes;
};

void lunch(RecordPool<Order>& orders) {
  Order* order = orders.make(4, 2, 7);
  std::cout << "Lunch: " << order->cakes << " cakes\n";
  orders.free(order);
}

void tea(RecordPool<Order>& orders) {
  auto* order = new (orders.pool().allocate()) Order;
  const int cakes = order->cakes;  // NOLINT
  std::cout << "Tea: " << cakes << " cakes\n";
  orders.free(order);
}

void supper(RecordPool<Order>& orders) {
  Order* order = orders.make();
  std::cout << "Supper: " << order->cakes << " cakes\n";
  orders.free(order);
}

int main() {
  RecordPool<Order> orders;
  lunch(orders);
  tea(orders);
  supper(orders);
}
