#include <iostream>
#include <lifeline/lifeline.hpp>
#include <string>

using namespace lifeline;

class Bowl : public Class<Bowl> {};

class Animal : public Class<Animal> {
  Field<std::string> food_{"food"};
  Field<Bowl*> bowl_{"bowl"};

 public:
  void do_create(const char* food) {
    food_ = food;
    bowl_ = Bowl::create();
  }
  void do_destroy() override { free(bowl_); }
};

class Dog : public Class<Dog, Animal> {
  Field<std::string> name_{"name"};

 public:
  void do_create(const char* name) {
    inherited().create("meat");
    name_ = name;
  }
  void do_destroy() override {
    std::cout << "Bye, " << name_ << '\n';
  }
};

int main() {
  Dog* rex = Dog::create("Rex");
  free(rex);
}
