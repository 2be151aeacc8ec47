#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Rider;

class Horse : public Class<Horse> {
 public:
  Field<Rider*> master{"master"};
};

class Rider : public Class<Rider> {
 public:
  Field<Shared<Horse>> mount{"mount"};
  void feed() { std::cout << "Oats\n"; }
};

int main() {
  auto anna = Shared<Rider>::make();
  auto star = Shared<Horse>::make();
  anna->mount = star;
  star->master = anna.get();
  anna.reset();
  std::cout << "Anna has left\n";
  if (star->master != nullptr) star->master->feed();
}
