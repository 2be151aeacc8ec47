// A little of every part of the library: objects, memory and ownership.
#include <iostream>
#include <lifeline/lifeline.hpp>
#include <lifeline/memory.hpp>
#include <lifeline/ownership.hpp>
#include <stdexcept>

namespace {

using namespace lifeline;

struct Dog : Class<Dog> {
  void do_create(int years) {
    if (years < 0) throw std::invalid_argument("not born yet");
    age = years;
  }
  Field<int> age{"age"};
};

struct Bowl : Pooled<Bowl> {};

struct Leash : Class<Leash, FactoryObject> {
  void init() override {}
};

struct Pet : Unknown {};
struct Cat : Implements<Cat, Pet> {};

void fail_to_create() {
  try {
    free(Dog::create(-1));
  } catch (const std::invalid_argument& error) {
    std::cout << error.what() << '\n';
  }
}

void use_memory() {
  const Local<Dog> placed(1);
  NodeList<Dog> pack;
  pack.emplace_back(2);
  free(Bowl::create());
  Factory<Leash> leashes(1);
  leashes.request()->recycle_self();
  leashes.close();
}

void use_owners() {
  const AutoFree alone(Dog::create(3));
  const Interface<Pet> cat = Cat::create();
  Shared<Dog> shared = Shared<Dog>::make(4);
  const Weak<Dog> weak = shared;
  shared.reset();
  std::cout << (weak.expired() ? "expired" : "alive") << '\n';
}

}  // namespace

int main() {
  fail_to_create();
  use_memory();
  use_owners();
}
