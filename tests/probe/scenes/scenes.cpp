// Small programs for the tests of the probe. The argument chooses one. The tests find a line by
// the comment at its end.
#include <cerrno>
#include <cstdio>
#include <iostream>
#include <lifeline/lifeline.hpp>
#include <map>
#include <stdexcept>
#include <string>
#include <thread>

namespace {

using lifeline::Class;
using lifeline::Record;

struct Dog : Class<Dog> {
  void do_create() {}  // the constructor
  template <class... Names>
  void do_create(int /*age*/, Names... /*names*/) {}
  void bark() { ++barks; }  // the method
  lifeline::Field<int> barks{"barks"};
};

struct Lock {};

void walk(Dog* pet) {
  pet->bark();  // calls bark
}

void calls() {
  Dog* dog = Dog::create();
  walk(dog);  // calls walk
  lifeline::free(dog);
}

void many_arguments() {
  const Dog* dog = Dog::create(1, 2, 3, 4, 5);  // five arguments
  lifeline::free(dog);
}

void variables() {
  Dog* first = Dog::create();  // declares first
  const Dog* second = first;
  first = Dog::create();
  lifeline::free(second);
  lifeline::free_and_nil(first);  // clears first
}

void unset() {
  const Dog* dog;
  std::puts("before");
  dog = Dog::create();
  lifeline::free(dog);
}

void twice_unset() {
  unset();
  unset();
}

void loop() {
  for (int round = 0; round < 2; ++round) {
    const Dog* dog = Dog::create();
    lifeline::free(dog);
  }
}

void records() {
  const Record<Lock> outer;
  {
    const Record<Lock> inner;
  }  // ends inner
  static const Record<Lock> lasting;
}  // ends outer

void fail() {
  throw std::runtime_error("oops");  // throws
}

void catches() {
  try {
    fail();
  } catch (const std::runtime_error&) {  // handles it
    return;
  }
}

void prints() {
  std::cout << "one\n";    // prints one
  std::printf("%d\n", 2);  // prints two
  std::cerr << "three\n";  // prints three
  std::cout.put('\xC3').put('\xA9');
  std::cout << "\xFF";
}

void threads() {
  const std::jthread first(calls);
  const std::jthread second(calls);
}

void keeps_errno() {
  errno = EDOM;
  calls();
  std::cout << (errno == EDOM ? "kept" : "changed");
}

void exits() {
  std::cout << "leaving";
  std::exit(4);
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string, void (*)()> scenes = {{"calls", calls},
                                                    {"many-arguments", many_arguments},
                                                    {"variables", variables},
                                                    {"unset", twice_unset},
                                                    {"loop", loop},
                                                    {"records", records},
                                                    {"catches", catches},
                                                    {"uncaught", fail},
                                                    {"prints", prints},
                                                    {"threads", threads},
                                                    {"keeps-errno", keeps_errno},
                                                    {"exits", exits}};
  scenes.at(argv[argc - 1])();
}
