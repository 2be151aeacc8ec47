#include <iostream>
#include <lifeline/memory.hpp>

using namespace lifeline;

class Room : public Class<Room, FactoryObject> {
 public:
  Field<int> nights{"nights"};
  Field<int> drinks{"drinks"};

  void check_in(int stay) { nights = stay; }
  void done() override {
    std::cout << "Bill: " << nights << " nights, " << drinks
              << " drinks\n";
  }
};

int main() {
  Factory<Room> hotel(1);
  Room* ann = hotel.request();
  ann->check_in(2);
  ann->drinks += 5;
  ann->recycle_self();

  Room* ben = hotel.request();
  ben->check_in(3);
  ben->drinks += 1;
  ben->recycle_self();
}
