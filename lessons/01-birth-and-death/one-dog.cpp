#include <iostream>
#include <lifeline/lifeline.hpp>
#include <string>

using namespace lifeline;

class Dog : public Class<Dog> {
  Field<std::string> name_{"name"};

 public:
  // The constructor.
  void do_create(const char* name) { name_ = name; }

  // The destructor.
  void do_destroy() override {
    std::cout << "Bye, " << name_ << '\n';
  }
};

int main() {
  Dog* rex = Dog::create("Rex");
  free(rex);
}
