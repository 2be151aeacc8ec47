#include <iostream>
#include <lifeline/lifeline.hpp>
#include <string>

using namespace lifeline;

class Dog : public Class<Dog> {
  Field<std::string> name_{"name"};

 public:
  void do_create(const char* name) { name_ = name; }
  void bark() const { std::cout << name_ << " barks\n"; }
};

int main() {
  Dog* pet = Dog::create("Rex");
  pet->bark();
  free(pet);
  std::cout << "Quiet\n";
  pet = Dog::create("Max");
  pet->bark();
  free(pet);
}
