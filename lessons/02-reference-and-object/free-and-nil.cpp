#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

class Dog : public Class<Dog> {
 public:
  void bark() const { std::cout << "Woof\n"; }
};

int main() {
  Dog* rex = Dog::create();
  Dog* pet = rex;
  pet->bark();
  free_and_nil(rex);
  std::cout << "Once more\n";
  free(rex);
}
