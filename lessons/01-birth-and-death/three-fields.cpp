#include <lifeline/lifeline.hpp>
#include <string>

using namespace lifeline;

class Collar : public Class<Collar> {};

class Dog : public Class<Dog> {
  Field<std::string> name_{"name"};
  Field<int> age_{"age"};
  Field<Collar*> collar_{"collar"};

 public:
  void do_create(const char* name, int age) {
    name_ = name;
    age_ = age;
    collar_ = Collar::create();
  }
};

int main() {
  Dog* rex = Dog::create("Rex", 3);
  free(rex);
}
