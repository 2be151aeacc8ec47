#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Rider;

class Horse : public Class<Horse> {
 public:
  Field<Weak<Rider>> master{"master"};
};

class Rider : public Class<Rider> {
 public:
  Field<Shared<Horse>> mount{"mount"};
  void feed() { std::cout << "Oats\n"; }
};

void neigh(Horse& hungry) {
  Shared<Rider> helper = hungry.master->lock();
  if (helper) {
    helper->feed();
  } else {
    std::cout << "Nobody comes\n";
  }
}

int main() {
  auto anna = Shared<Rider>::make();
  auto star = Shared<Horse>::make();
  anna->mount = star;
  star->master = anna;
  neigh(*star);
  anna.reset();
  std::cout << "Anna has left\n";
  neigh(*star);
}
