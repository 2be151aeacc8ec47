#include <lifeline/lifeline.hpp>

using namespace lifeline;

class Dog : public Class<Dog> {
  Field<int> treats_{"treats"};

 public:
  void do_create() { treats_ = 1; }
  void reward() { treats_ += 1; }
};

int main() {
  Dog* rex = Dog::create();
  Dog* pet = rex;
  pet->reward();
  rex->reward();
  free(pet);
}
