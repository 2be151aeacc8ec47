#include <iostream>
#include <lifeline/lifeline.hpp>
#include <tuple>

using namespace lifeline;

class Animal : public Class<Animal> {
  Field<int> legs_{"legs"};

 public:
  void do_create(int legs) { legs_ = legs; }
  void describe() { std::cout << legs_ << " legs\n"; }
};

class Horse : public Class<Horse, Animal> {
 public:
  void do_create() { std::ignore = Animal::create(4); }
};

int main() {
  Horse* star = Horse::create();
  star->describe();
  free(star);
}
