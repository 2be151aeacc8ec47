// The twin of interfaces.pas.
#include <cstdlib>
#include <iostream>
#include <lifeline/ownership.hpp>
#include <string_view>

using namespace lifeline;

namespace {

struct Pet : Unknown {};
struct Guard : Unknown {};
struct Fish : Unknown {};

bool stops_at_destructor = false;  // What would follow is undefined in both languages.

void visit(Interface<Pet> /*guest*/) { std::cout << "visit\n"; }

class Dog : public Implements<Dog, Pet> {
 public:
  void do_create(bool lends, bool fails) {
    std::cout << "constructor " << ref_count() << '\n';
    if (lends) visit(this);
    std::cout << "constructed " << ref_count() << '\n';
    if (fails) throw std::runtime_error("failed");
  }
  void do_destroy() override {
    std::cout << "destructor " << ref_count() << '\n';
    if (stops_at_destructor) std::exit(0);
  }
};

class GuardDog : public Implements<GuardDog, Dog, Guard> {};

class Forgetful : public Class<Forgetful, Dog> {
 public:
  static Object* new_instance(const ClassInfo& type) { return Object::new_instance(type); }
};

void share(Dog* dog) {
  std::cout << "made " << dog->ref_count() << '\n';
  const Interface<Pet> first = dog;
  std::cout << "one " << dog->ref_count() << '\n';
  Interface<Pet> second = first;
  std::cout << "two " << dog->ref_count() << '\n';
  second = nullptr;
  std::cout << "one again " << dog->ref_count() << '\n';
}

void hold_once(Dog* dog) {
  Interface<Pet> only = dog;
  only = nullptr;
  std::cout << "left " << dog->ref_count() << '\n';
}

void free_while_held(Dog* dog) {
  const Interface<Pet> pet = dog;
  try {
    free(dog);
  } catch (const InvalidPointer&) {
    std::cout << "invalid pointer " << dog->ref_count() << '\n';
  }
}

void ask(Dog* dog) {
  const Interface<Pet> pet = dog;
  const Interface<Guard> guard = query<Guard>(pet);
  std::cout << "guard " << (guard != nullptr) << " fish " << (query<Fish>(dog) != nullptr) << '\n';
  std::cout << "count " << dog->ref_count() << " same "
            << (static_cast<void*>(pet.get()) == guard.get()) << '\n';
  std::cout << "larger by " << class_of<GuardDog>().instance_size - class_of<Dog>().instance_size
            << '\n';
}

}  // namespace

int main(int count, char** arguments) {
  const std::string_view scene = count > 1 ? arguments[1] : "";
  stops_at_destructor = scene == "forgets-and-lends" || scene == "forgets-and-shares";
  if (scene == "shares") share(Dog::create(true, false));
  if (scene == "passes-object") visit(Dog::create(false, false));
  if (scene == "frees-unheld") free(Dog::create(true, false));
  if (scene == "frees-held") free_while_held(Dog::create(false, false));
  if (scene == "queries") ask(GuardDog::create(false, false));
  if (scene == "forgets") hold_once(Forgetful::create(false, false));
  if (scene == "forgets-and-lends") share(Forgetful::create(true, false));
  if (scene == "forgets-and-shares") share(Forgetful::create(false, false));
  try {
    if (scene == "fails") free(Dog::create(true, true));
  } catch (const std::runtime_error&) {
    std::cout << "caught\n";
  }
}
