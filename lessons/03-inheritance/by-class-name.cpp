#include <lifeline/lifeline.hpp>
#include <string>

using namespace lifeline;

class Animal : public Class<Animal> {
  Field<int> legs_{"legs"};

 public:
  void do_create(int legs) { legs_ = legs; }
};

class Dog : public Class<Dog, Animal> {
  Field<std::string> name_{"name"};

 public:
  void do_create(const char* name) {
    (void)Animal::create(4);
    name_ = name;
  }
};

int main() {
  Dog* rex = Dog::create("Rex");
  free(rex);
}
