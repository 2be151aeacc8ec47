#include <lifeline/lifeline.hpp>
#include <string>

using namespace lifeline;

class Dog : public Class<Dog> {
  Field<std::string> name_{"name"};
  Field<int> treats_{"treats"};
  Field<Dog*> mother_{"mother"};

 public:
  void do_create(const char* name) { name_ = name; }
  void reward() { treats_ += 5; }
};

int main() {
  Dog* pet = Dog::create("Rex");
  pet->reward();
  existing(pet).create("Max");
  free(pet);
}
