// Programs on the library's owners, correct and faulty.
// NOLINTBEGIN(clang-analyzer-*,bugprone-empty-catch)
#pragma once

#include <lifeline/ownership.hpp>
#include <map>
#include <vector>

#include "case.hpp"

namespace owners {

using namespace lifeline;

class Friend : public Class<Friend, lifeline::Counted> {
 public:
  Field<Shared<Friend>> best{"best"};
  Shared<Friend, CountBeside> plain;
  std::vector<Shared<Friend, CountInBase>> many;
  Field<Weak<Friend>> admired{"admired"};
  Field<AutoFree<Friend>> ward{"ward"};
  int calls = 0;
  void call() { ++calls; }
};

struct Pet : Unknown {
  virtual void play() = 0;
};

class Puppy : public Implements<Puppy, Pet> {
 public:
  Field<Interface<Pet>> mate{"mate"};
  int games = 0;
  void do_create(bool lends = false, bool fails = false) {
    if (lends) Interface<Pet>(this)->play();
    if (fails) throw 1;
  }
  void play() override { ++games; }
};

class Stray : public Class<Stray, Puppy> {
 public:
  static Object* new_instance(const ClassInfo& type) { return Object::new_instance(type); }
};

struct NaivePointer {
  Friend* object;
  int count;
  void finalize() {
    if (--count == 0) free(object);  // count-in-record: double-free
  }
};

inline const Case kOwners("owners", [] {
  static auto kept = Shared<Friend>::make();
  static auto* held = new Shared<Friend>(Shared<Friend>::make());
  auto anna = Shared<Friend>::make();
  anna->best = Shared<Friend>::make();
  anna->best->admired = anna;
  anna->best->ward = AutoFree<Friend>::make();
  anna->best->best = anna;
  anna->best->best = nullptr;
  const Shared<Friend> again(anna.get());
  std::map<int, Shared<Friend>> by_age = {{7, anna}};
  anna = anna->best;
  const Interface<Wraps<Friend>> wrapped = lifeline::Wrapper<Friend>::create(Friend::create());
  const Interface<Pet> pet = Puppy::create(true);
  try {
    const AutoFree list(ObjectList<Friend>::create());
    list->add(Friend::create());
    const Interface<Pet> never = Puppy::create(true, true);
  } catch (int) {
  }
});

inline const Case kFieldRing("field-ring", [] {
  auto anna = Shared<Friend>::make();  // field-ring: cycle
  anna->best = Shared<Friend>::make();
  anna->best->best = anna;
});

inline const Case kMemberRing("member-ring", [] {
  auto anna = Shared<Friend, CountBeside>::make();  // member-ring: cycle
  anna->plain = anna;
});

inline const Case kVectorRing("vector-ring", [] {
  auto anna = Shared<Friend, CountInBase>::make();  // vector-ring: cycle
  std::vector<Shared<Friend, CountInBase>> all = {anna, anna};
  anna->many = std::move(all);
});

inline const Case kInterfaceRing("interface-ring", [] {
  Puppy* rex = Puppy::create();  // interface-ring: cycle
  Puppy* fifi = Puppy::create();
  rex->mate = fifi;
  fifi->mate = rex;
});

inline const Case kWatchedLeak("watched-leak", [] {
  auto* lost = new Shared<Friend>(Shared<Friend>::make());  // watched-leak: leak
  (*lost)->admired = *lost;
});

inline const Case kWrapperAsObject("wrapper-as-object", [] {
  auto* wrapper = lifeline::Wrapper<Friend>::create(Friend::create());  // wrapper-as-object: leak
});

inline const Case kBorrowingList("borrowing-list", [] {
  const AutoFree list(ObjectList<Friend>::create(Owns::nothing));
  list->add(Friend::create());  // borrowing-list: leak
});

inline const Case kCountInRecord("count-in-record", [] {
  Record<NaivePointer> first;
  *first = {Friend::create(), 1};
  const Record<NaivePointer> second = first;
});

inline const Case kTwoCounts("two-counts", [] {
  Shared<Friend, CountBeside> first(Friend::create());
  Shared<Friend, CountBeside> second(first.get());
  first.reset();
  second.reset();  // two-counts: double-free
});

inline const Case kTwoAutoFrees("two-auto-frees", [] {
  AutoFree first(Friend::create());
  AutoFree second(first.get());
  first.reset();
  second.reset();  // two-auto-frees: double-free
});

inline const Case kFreedUnderOwner("freed-under-owner", [] {
  auto anna = Shared<Friend>::make();
  free(anna.get());
  anna.reset();  // freed-under-owner: use-after-free
});

inline const Case kMixedReferences("mixed-references", [] {
  Puppy* rex = Puppy::create();
  Interface<Pet>(rex)->play();
  const Interface<Pet> late = rex;  // mixed-references: use-after-free
});

inline const Case kLostCount("lost-count", [] {
  const Interface<Pet> pet = Stray::create();  // lost-count: leak
});

inline const Case kLostCountLent("lost-count-lent", [] {
  const Interface<Pet> pet = Stray::create(true);  // lost-count-lent: use-after-free
});

}  // namespace owners
// NOLINTEND(clang-analyzer-*,bugprone-empty-catch)
