#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

class Dog : public Class<Dog> {
 public:
  void bark() { std::cout << "Woof\n"; }
  void do_destroy() override { std::cout << "Home\n"; }
};

int main() {
  Dog* rex = Dog::create();
  rex->bark();
  free(rex);
}
