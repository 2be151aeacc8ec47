#include <doctest/doctest.h>

#include <array>
#include <lifeline/ownership.hpp>
#include <string>
#include <vector>

#include "lifeline/log.hpp"

namespace lifeline::test {
namespace {

class Animal : public Class<Animal, Counted> {
 public:
  const char* name = "";
  void do_create(const char* its_name) { name = its_name; }
  void do_destroy() override { note(name); }
};

struct Collar {
  virtual int size() { return 3; }

 protected:
  ~Collar() = default;
};

template <class Count>
class Link : public Class<Link<Count>, Animal>, public Collar {
 public:
  Field<Shared<Link, Count>> next{"next"};
  Weak<Link, Count> back;
};

#define EVERY_DESIGN CountInBase, CountBeside, CountHidden

TEST_CASE_TEMPLATE("the last of several owners frees the object", Count, EVERY_DESIGN) {
  auto first = Shared<Animal, Count>::make("rex");
  std::vector others(3, first);
  CHECK(first.count() == 4);
  CHECK(notes_of([&] { first = nullptr; }) == "");
  CHECK(first.count() == 0);
  CHECK_THROWS_AS(first->name = "", AccessViolation);
  CHECK(notes_of([&] { others.resize(1); }) == "");
  CHECK(notes_of([&] { others[0].reset(); }) == "rex");
}

TEST_CASE_TEMPLATE("null is copied, assigned and watched like any value", Count, EVERY_DESIGN) {
  const Shared<Animal, Count> null(static_cast<Animal*>(nullptr));
  Shared<Animal, Count> copy = null;
  copy = null;
  const Weak<Animal, Count> watcher = copy;
  CHECK(copy == nullptr);
  CHECK(watcher.expired());
  CHECK(watcher.lock() == nullptr);
}

TEST_CASE_TEMPLATE("assigning a pointer to itself frees nothing", Count, EVERY_DESIGN) {
  auto only = Shared<Animal, Count>::make("rex");
  auto& same = only;
  CHECK(notes_of([&] { only = same; }) == "");
  CHECK(notes_of([&] { only = std::move(same); }) == "");
  CHECK(only.count() == 1);
}

TEST_CASE_TEMPLATE("a pointer can be assigned from one that its target owns", Count, EVERY_DESIGN) {
  using Pointer = Shared<Link<Count>, Count>;
  Pointer head = Pointer::make("a");
  head->next = Pointer::make("b");
  head->next->next = Pointer::make("c");
  CHECK(notes_of([&] { head->next = head->next->next; }) == "b");
  CHECK(notes_of([&] { head = head->next; }) == "a");
  CHECK(head.count() == 1);

  head->next = head;
  Link<Count>* ring = head.get();
  head.reset();
  CHECK(notes_of([&] { ring->next = nullptr; }) == "c");
}

TEST_CASE_TEMPLATE("a pointer to a base shares the count", Count, EVERY_DESIGN) {
  auto whole = Shared<Link<Count>, Count>::make("rex");
  Shared<const Animal, Count> base = whole;
  const Weak<Animal, Count> watcher = whole;
  CHECK(base == whole);
  CHECK(base.count() == 2);
  CHECK(notes_of([&] { base = std::move(whole); }) == "");
  CHECK(watcher.lock().count() == 2);
  CHECK(notes_of([&] { base.reset(); }) == "rex");
}

TEST_CASE_TEMPLATE("a count in the object is found from a raw pointer", Count, CountInBase,
                   CountHidden) {
  Shared<Animal, Count> first(Animal::create("rex"));
  Shared<Animal, Count> second(first.get());
  CHECK(second.count() == 2);
  CHECK(notes_of([&] { first.reset(); }) == "");
  CHECK(notes_of([&] { second.reset(); }) == "rex");
}

TEST_CASE_TEMPLATE("a weak pointer keeps nothing alive", Count, EVERY_DESIGN) {
  using Pointer = Shared<Link<Count>, Count>;
  Pointer parent = Pointer::make("parent");
  parent->next = Pointer::make("child");
  parent->next->back = parent;
  const Weak<Link<Count>, Count> copy = parent->next->back;
  CHECK(parent.count() == 1);
  CHECK_FALSE(copy.expired());
  CHECK(copy.lock() == parent);
  CHECK(notes_of([&] { parent.reset(); }) == "parent child");

  const Pointer successor = Pointer::make("likely at the same address");
  CHECK(copy.expired());
  CHECK(copy.lock() == nullptr);
}

class Vain : public Class<Vain> {
 public:
  static inline Weak<Vain> mirror;
  void do_destroy() override {
    const Shared<Vain> self(this);
    note(mirror.lock() ? "locked" : "missed");
    mirror = self;
  }
};

TEST_CASE("a destructor that shares its own object neither revives it nor ends it twice") {
  CHECK(notes_of([] { Vain::mirror = Shared<Vain>::make(); }) == "missed");
  CHECK(Vain::mirror.lock() == nullptr);
}

class Pooled : public Class<Pooled, Animal> {
 public:
  static Object* new_instance(const ClassInfo& type) {
    alignas(std::max_align_t) static std::array<std::byte, 64> slot;
    return type.init_instance(slot.data());
  }
  void free_instance() override { cleanup_instance(); }
};

TEST_CASE("an object with no hidden field is refused, and make does not leak it") {
  CHECK(notes_of([] {
          CHECK_THROWS_WITH_AS(std::ignore = Shared<Pooled>::make("made"),
                               doctest::Contains("Pooled has no hidden field"), NoHiddenField);
        }) == "made");
  CHECK(notes_of([] { std::ignore = Shared<Pooled, CountBeside>::make("beside"); }) == "beside");
}

TEST_CASE("only the count beside the object makes a pointer larger than a raw one") {
  CHECK(sizeof(Shared<Animal, CountInBase>) == sizeof(void*));
  CHECK(sizeof(Shared<Animal, CountHidden>) == sizeof(void*));
  CHECK(sizeof(Shared<Animal, CountBeside>) == 2 * sizeof(void*));
  CHECK(sizeof(AutoFree<Animal>) == sizeof(void*));
  CHECK(sizeof(Interface<Wraps<Animal>>) == sizeof(void*));
  CHECK(Shared<Animal>::make("rex")->instance_size() == sizeof(Animal));
}

TEST_CASE("an AutoFree frees its object once, however its scope ends") {
  static_assert(!std::is_copy_constructible_v<AutoFree<Animal>>);
  static_assert(!std::is_copy_assignable_v<AutoFree<Animal>>);
  const auto fail = [] {
    const AutoFree rex(Animal::create("rex"));
    throw 1;
  };
  CHECK(notes_of([&] { CHECK_THROWS(fail()); }) == "rex");

  AutoFree<Animal> owner = AutoFree<Link<CountHidden>>::make("old");
  CHECK(notes_of([&] { owner = AutoFree<Animal>::make("new"); }) == "old");
  Animal* extracted = nullptr;
  CHECK(notes_of([&] { extracted = AutoFree(std::move(owner)).extract(); }) == "");
  CHECK(notes_of([&] { free(extracted); }) == "new");
}

TEST_CASE("a wrapper frees its object with its last interface reference") {
  Interface<Wraps<Animal>> first = Wrapper<Animal>::create(Animal::create("rex"));
  Interface<Wraps<Animal>> second = first;
  CHECK(notes_of([&] { first = nullptr; }) == "");
  CHECK(std::string(second->ref()->name) == "rex");
  CHECK(notes_of([&] { second = nullptr; }) == "rex");
}

TEST_CASE("a list frees what it owns, and nothing that it borrows or has handed out") {
  auto* owning = ObjectList<Animal>::create();
  auto* borrowing = ObjectList<Animal>::create(Owns::nothing);
  for (const char* name : {"a", "b", "c", "d"}) borrowing->add(owning->add(Animal::create(name)));
  owning->add(nullptr);
  CHECK(notes_of([&] {
          for (const Animal* animal : *borrowing) note(animal->name);
        }) == "a b c d");
  Animal* taken = owning->extract(borrowing->at(2));
  CHECK_FALSE(owning->remove(taken));
  CHECK(owning->extract(taken) == nullptr);
  CHECK(notes_of([&] { CHECK(owning->remove(owning->at(1))); }) == "b");
  CHECK_THROWS_WITH(std::ignore = owning->at(3), "a list of 3 objects has no index 3");
  CHECK(notes_of([&] { free(borrowing); }) == "");
  CHECK(notes_of([&] { free(owning); }) == "a d");
  free(taken);
}

}  // namespace
}  // namespace lifeline::test
