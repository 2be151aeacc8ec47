// busy-program EVENTS   A shop on four threads, whose trace has about that many events and a tenth
// as many objects. Some orders stay to the end, some fail halfway, and none leaks.
#include <cstdlib>
#include <iostream>
#include <lifeline/ownership.hpp>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace {

using namespace lifeline;

struct Price {};
struct Weight {};
struct Address {};

class Customer : public Class<Customer> {
  Field<std::string> name_{"name"};
  Field<Record<Address>> address_{"address"};

 public:
  void do_create(int number) { name_ = "customer " + std::to_string(number); }
};

class Item : public Class<Item> {
  Field<Record<Price>> price_{"price"};
  Field<Record<Weight>> weight_{"weight"};
};

class Order : public Class<Order> {
  Field<int> number_{"number"};
  Field<Shared<Customer>> customer_{"customer"};
  Field<Item*> item_{"item"};

 public:
  void do_create(int number, const Shared<Customer>& customer) {
    number_ = number;
    customer_ = customer;
    if (number % 16 == 15) throw std::runtime_error("out of stock");
    item_ = Item::create();
  }
  void do_destroy() override { free_and_nil(item_); }
};

class RushOrder : public Class<RushOrder, Order> {
  Field<Record<Price>> surcharge_{"surcharge"};

 public:
  void do_create(int number, const Shared<Customer>& customer) {
    inherited().create(number, customer);
  }
};

void pay(int instalments) {
  for (int i = 0; i < instalments; ++i) const Record<Price> instalment;
}

void serve(int orders) {
  std::vector<AutoFree<Order>> kept;
  Shared<Customer> customer;
  for (int number = 0; number < orders; ++number) {
    if (number % 8 == 0) customer = Shared<Customer>::make(number / 8);
    try {
      AutoFree<Order> order(number % 3 == 0 ? RushOrder::create(number, customer)
                                            : Order::create(number, customer));
      pay(7);
      if (number % 10 == 0) kept.push_back(std::move(order));
    } catch (const std::runtime_error&) {
      customer = Shared<Customer>::make(number);
    }
  }
}

}  // namespace

int main(int count, char** arguments) {
  constexpr long kThreads = 4;
  constexpr long kEventsPerOrder = 108;
  const long events = count == 2 ? std::strtol(arguments[1], nullptr, 10) : 0;
  if (events <= 0) {
    std::cerr << "usage: LIFELINE_TRACE=FILE busy-program EVENTS\n";
    return 2;
  }
  const auto orders = static_cast<int>(events / kEventsPerOrder / kThreads) + 1;
  std::vector<std::jthread> others;
  for (long i = 1; i < kThreads; ++i) others.emplace_back(serve, orders);
  serve(orders);
}
