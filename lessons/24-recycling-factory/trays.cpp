#include <iostream>
#include <lifeline/memory.hpp>

using namespace lifeline;

class Tray : public Class<Tray, FactoryObject> {
 public:
  void do_create() { std::cout << "Moulded\n"; }
  void do_destroy() override { std::cout << "Melted down\n"; }
  void init() override { std::cout << "Laid\n"; }
  void done() override { std::cout << "Wiped\n"; }
};

int main() {
  Factory<Tray> canteen(2);
  std::cout << "The canteen opens\n";
  Tray* lunch = canteen.request();
  std::cout << "Eating\n";
  lunch->recycle_self();
  Tray* supper = canteen.request();
  std::cout << "Eating again\n";
  supper->recycle_self();
}
