#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Lamp;

class House : public Class<House, ObjectList<Lamp>> {};

class Lamp : public Class<Lamp> {
  Field<House*> owner_{"owner"};

 public:
  void do_create(House* owner) {
    owner_ = owner;
    owner->add(this);
  }
  void shine() { std::cout << "Light\n"; }
  void do_destroy() override { owner_->extract(this); }
};

int main() {
  House* home = House::create();
  Lamp* hall = Lamp::create(home);
  Lamp* porch = Lamp::create(home);
  hall->shine();
  free(porch);
  std::cout << "Pulling down\n";
  free(home);
}
