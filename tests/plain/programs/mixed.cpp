// Plain classes beside, and inside, those that record themselves.
#include <lifeline/lifeline.hpp>

#include "part.hpp"

class Dog : public lifeline::Class<Dog> {
 public:
  Part collar;
};

struct Lock {
  int depth = 0;
  Lock() {}
  ~Lock() {}
  void initialize() { depth = 1; }
};

int main() {
  Part plain;
  lifeline::Record<Lock> lock;
  lifeline::Record<Lock> copy = lock;
  lifeline::free(Dog::create());
}
