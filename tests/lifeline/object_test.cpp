#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <lifeline/lifeline.hpp>
#include <memory>
#include <stdexcept>
#include <string>

#include "log.hpp"

using lifeline::Class;
using lifeline::class_of;
using lifeline::ClassInfo;
using lifeline::Field;
using lifeline::test::note;
using lifeline::test::notes_of;
using lifeline::test::Witness;

namespace {

/// Lives in storage that is full of ones just before init.
struct Dirty : Class<Dirty> {
  alignas(std::max_align_t) static inline std::array<unsigned char, 512> storage;

  static Object* new_instance(const ClassInfo& type) {
    storage.fill(0xFF);
    asm volatile("" : : "r"(storage.data()) : "memory");
    return type.init_instance(storage.data());
  }
  void free_instance() override {
    note(cleanup_instance() == storage.data() ? "returned" : "lost");
  }

  int number;
  Field<int> count{"count"};
};

struct Dirtier : Class<Dirtier, Dirty> {
  void do_create() { seen_by_constructor = number + count + bytes.back(); }

  bool flag;
  double ratio;
  void* pointer;
  std::array<unsigned char, 100> bytes;
  int preset = 7;
  int seen_by_constructor = -1;
  Field<Dirty*> other{"other"};
  Field<std::string> name{"name"};
};

TEST_CASE("init zeroes plain members and fields in dirty storage before the constructor runs") {
  const Dirtier* object = Dirtier::create();
  CHECK(object->seen_by_constructor == 0);
  CHECK(object->number == 0);
  CHECK(object->count == 0);
  CHECK_FALSE(object->flag);
  CHECK(object->ratio == 0.0);
  CHECK(object->pointer == nullptr);
  CHECK(std::ranges::count(object->bytes, 0) == 100);
  CHECK(object->other.get() == nullptr);
  CHECK(object->name.get().empty());
  CHECK(object->preset == 7);
  CHECK(Dirty::storage.at(sizeof(Dirtier)) == 0xFF);
  lifeline::free(object);
}

TEST_CASE("a derived class inherits new_instance and free_instance") {
  Dirtier* object = Dirtier::create();
  CHECK(static_cast<void*>(object) == Dirty::storage.data());
  CHECK(notes_of([&] { lifeline::free(object); }) == "returned");
}

struct Animal : Class<Animal> {
  static Object* new_instance(const ClassInfo& type) {
    note(type.name);
    return inherited(type).new_instance();
  }
  void do_create(int count = 2) {
    note("create");
    legs += count;
  }
  void after_construction() override { note("after"); }
  void before_destruction() override { note("before"); }
  void do_destroy() override { note("destroy"); }
  void free_instance() override {
    note("free");
    inherited().free_instance();
  }

  int legs;
};
struct Mammal : Class<Mammal, Animal> {};
struct Dog : Class<Dog, Mammal> {
  void do_create() { inherited().create(4); }
  void do_destroy() override {
    note("dog");
    inherited().destroy();
  }

  std::array<double, 3> tricks;
};

TEST_CASE("the steps run in Pascal's order, also past a class that overrides nothing") {
  Animal* dog = nullptr;
  CHECK(notes_of([&] { dog = Dog::create(); }) == "Dog create after");
  CHECK(dog->legs == 4);
  CHECK(notes_of([&] { lifeline::free(dog); }) == "before dog destroy free");
}

TEST_CASE("a class without a constructor has its parent's") {
  const Mammal* mammal = Mammal::create(6);
  CHECK(mammal->legs == 6);
  lifeline::free(mammal);
}

TEST_CASE("an object tells its class name, parent and size through a base pointer") {
  const lifeline::Object* dog = Dog::create();
  CHECK(std::string(dog->class_name()) == "Dog");
  CHECK(dog->class_parent() == &class_of<Mammal>());
  CHECK(dog->instance_size() == sizeof(Dog));
  CHECK(dog->class_info().inherits_from(class_of<Animal>()));
  CHECK_FALSE(class_of<Animal>().inherits_from(class_of<Dog>()));
  CHECK(class_of<lifeline::Object>().parent == nullptr);
  CHECK(class_of<lifeline::Object>().instance_size == sizeof(void*));
  lifeline::free(dog);
}

template <class T>
struct Box : Class<Box<T>> {};

TEST_CASE("a class is named without the scopes that nobody could type") {
  struct Local : Class<Local> {};
  CHECK(std::string(class_of<Local>().name) == "Local");
  CHECK(std::string(class_of<Box<int>>().name) == "Box<int>");
  const auto name_inside_lambda = [] {
    struct Inner : Class<Inner> {};
    return std::string(class_of<Inner>().name);
  };
  CHECK(name_inside_lambda() == "Inner");
}

struct Object : Class<Object> {
  void after_construction() override { note("after"); }
  void before_destruction() override { note("before"); }
  void do_destroy() override { note("destroy"); }
};
struct Thing : Class<Thing, Object> {
  void after_construction() override { inherited().after_construction(); }
  void before_destruction() override { inherited().before_destruction(); }
  void do_destroy() override { inherited().destroy(); }
};

TEST_CASE("a user's class that is called Object has its inherited steps run") {
  CHECK(notes_of([] { lifeline::free(Thing::create()); }) == "after before destroy");
}

struct Overloaded : Class<Overloaded> {
  void do_create() { value = "none"; }
  void do_create(int /*unused*/) { value = "int"; }
  void do_create(const std::string& /*unused*/) { value = "lvalue"; }
  void do_create(std::string&& /*unused*/) { value = "rvalue"; }
  void do_create(std::unique_ptr<int> owned, int& out) { value = std::to_string(out = *owned); }
  void do_create(char a, char b, char c) { value = {a, b, c}; }
  void do_create(char a, char b, char c, char d) { value = {a, b, c, d}; }
  void do_create(char a, char b, char c, char d, std::unique_ptr<char> e) {
    value = {a, b, c, d, *e};
  }

  std::string value;
};

template <class... Args>
std::string made_from(Args&&... args) {
  const Overloaded* object = Overloaded::create(std::forward<Args>(args)...);
  std::string value = object->value;
  lifeline::free(object);
  return value;
}

TEST_CASE("create chooses among overloaded constructors by the rules of a call") {
  const std::string text;
  CHECK(made_from() == "none");
  CHECK(made_from(1) == "int");
  CHECK(made_from(text) == "lvalue");
  CHECK(made_from(std::string()) == "rvalue");
}

TEST_CASE("create forwards move-only values, references and any number of arguments") {
  int out = 0;
  CHECK(made_from(std::make_unique<int>(5), out) == "5");
  CHECK(out == 5);
  CHECK(made_from('a', 'b', 'c') == "abc");
  CHECK(made_from('a', 'b', 'c', 'd') == "abcd");
  CHECK(made_from('a', 'b', 'c', 'd', std::make_unique<char>('e')) == "abcde");
}

TEST_CASE("a constructor called on an existing instance neither allocates nor zeroes") {
  Animal* animal = Animal::create(2);
  CHECK(notes_of([&] { lifeline::existing(animal).create(3); }) == "create after");
  CHECK(animal->legs == 5);
  lifeline::free(animal);
}

TEST_CASE("freeing null does nothing") {
  Animal* nobody = nullptr;
  CHECK(notes_of([&] {
          lifeline::free(nobody);
          lifeline::free(nullptr);
          lifeline::free_and_nil(nobody);
        }).empty());
}

struct Watcher : Class<Watcher> {
  void do_destroy() override { note(*reference == nullptr ? "null" : "dangling"); }
  Watcher* const* reference;
};

TEST_CASE("free_and_nil clears a variable or a field before the destructor runs") {
  Watcher* variable = Watcher::create();
  variable->reference = &variable;
  CHECK(notes_of([&] { lifeline::free_and_nil(variable); }) == "null");

  Field<Watcher*> field;
  field = Watcher::create();
  field->reference = &field.get();
  CHECK(notes_of([&] { lifeline::free_and_nil(field); }) == "null");
}

TEST_CASE("an over-aligned class gets aligned storage") {
  struct alignas(4096) Page : Class<Page> {};
  const Page* page = Page::create();
  CHECK(reinterpret_cast<std::uintptr_t>(page) % 4096 == 0);
  lifeline::free(page);
}

TEST_CASE("a new_instance that finds no storage makes create throw bad_alloc") {
  struct Homeless : Class<Homeless> {
    static Object* new_instance(const ClassInfo& /*type*/) { return nullptr; }
  };
  CHECK_THROWS_AS(lifeline::free(Homeless::create()), std::bad_alloc);
}

TEST_CASE("a member that throws during init ends the members before it, once") {
  struct Failing {
    Failing() { throw std::runtime_error("no"); }
  };
  struct Unfinished : Class<Unfinished> {
    void do_destroy() override { note("destroy"); }
    Field<Witness> first{"first"};
    Field<Failing> second{"second"};
  };
  CHECK(notes_of([] { CHECK_THROWS_WITH(lifeline::free(Unfinished::create()), "no"); }) ==
        "unnamed");
}

TEST_CASE("an object may have another base class ahead of the traceable one") {
  struct Shape {
    virtual int corners() { return 4; }
    long area;
  };
  struct Square : Shape, Class<Square, Animal> {
    Field<Witness> witness{"witness"};
  };
  Square* square = Square::create(3);
  CHECK(square->corners() + square->area + square->legs == 7);
  CHECK(notes_of([&] { lifeline::free(square); }) == "before destroy free unnamed");
}

}  // namespace
