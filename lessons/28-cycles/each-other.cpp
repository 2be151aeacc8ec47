#include <iostream>
#include <lifeline/ownership.hpp>

using namespace lifeline;

class Rider;

class Horse : public Class<Horse> {
 public:
  Field<Shared<Rider>> master{"master"};
};

class Rider : public Class<Rider> {
 public:
  Field<Shared<Horse>> mount{"mount"};
};

int main() {
  auto anna = Shared<Rider>::make();
  auto star = Shared<Horse>::make();
  anna->mount = star;
  star->master = anna;
  std::cout << "Out for a ride\n";
}
