#include <iostream>
#include <lifeline/lifeline.hpp>

using namespace lifeline;

class Bowl : public Class<Bowl> {};

class Animal : public Class<Animal> {
  Field<Bowl*> bowl_{"bowl"};

 public:
  void do_create() { bowl_ = Bowl::create(); }
  void do_destroy() override { free(bowl_); }
};

class Parrot : public Class<Parrot, Animal> {
 public:
  void do_destroy() override {
    std::cout << "Bye\n";
    inherited().destroy();
  }
};

int main() {
  Parrot* polly = Parrot::create();
  free(polly);
}
