#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

class Animal : public Class<Animal> {
  Field<int> legs_{"legs"};

 public:
  void do_create(int legs) { legs_ = legs; }
  void describe() { std::cout << legs_ << " legs\n"; }
};

class Horse : public Class<Horse, Animal> {
 public:
  void do_create() { inherited().create(4); }
};

int main() {
  Horse* star = Horse::create();
  star->describe();
  free(star);
}
