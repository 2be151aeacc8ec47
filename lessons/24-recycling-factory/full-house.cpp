#include <iostream>
#include <lifeline/memory.hpp>

using namespace lifeline;

class Room : public Class<Room, FactoryObject> {
 public:
  Field<int> drinks{"drinks"};

  void init() override { drinks = 0; }
};

int main() {
  Factory<Room> hotel(1);
  Room* ann = hotel.request();
  ann->drinks += 5;
  ann->recycle_self();

  Room* ben = hotel.request();
  std::cout << "Ben owes for " << ben->drinks << " drinks\n";
  try {
    hotel.request()->recycle_self();
  } catch (const FactoryError&) {
    std::cout << "Full: we build a wing\n";
    hotel.grow(2);
  }
  Room* cat = hotel.request();
  std::cout << "Cat has a room\n";
  cat->recycle_self();
  ben->recycle_self();
}
