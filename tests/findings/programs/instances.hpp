// Programs on the base class, correct and faulty.
// NOLINTBEGIN(clang-analyzer-*,bugprone-empty-catch)
#pragma once

#include <cstdio>
#include <lifeline/lifeline.hpp>
#include <vector>

#include "case.hpp"

class Wheel : public lifeline::Class<Wheel> {
 public:
  int turns = 0;
  void turn() { ++turns; }
};

class Cart : public lifeline::Class<Cart> {
  lifeline::Field<Wheel*> wheel_{"wheel"};

 public:
  void do_create(bool fails = false) {
    wheel_ = Wheel::create();
    if (fails) throw 1;
  }
  void do_destroy() override { lifeline::free(wheel_); }
};

class Wagon : public lifeline::Class<Wagon, Cart> {
 public:
  void do_destroy() override { inherited().destroy(); }
};

inline const Case kInstances("instances", [] {
  Wagon* wagon = Wagon::create();
  lifeline::free_and_nil(wagon);
  lifeline::free(wagon);
  try {
    Wagon::create(true);
  } catch (int) {
  }
});

inline const Case kHeldInstances("held-instances", [] {
  static Cart* only = Cart::create();
  static auto* all = new std::vector<Wheel*>{Wheel::create()};
});

template <int Number>
lifeline::Object* init_in_slot(const lifeline::ClassInfo& type) {
  alignas(std::max_align_t) static char slot[256];
  return type.init_instance(slot);
}

class Pooled : public lifeline::Class<Pooled, Wheel> {
 public:
  static Object* new_instance(const lifeline::ClassInfo& type) { return init_in_slot<0>(type); }
  void free_instance() override { cleanup_instance(); }
};

class OwnHeap : public lifeline::Class<OwnHeap> {
 public:
  static Object* new_instance(const lifeline::ClassInfo& type) {
    return type.init_instance(::operator new(type.instance_size));
  }
};

inline const Case kOwnStorage("own-storage", [] {
  for (int i = 0; i < 2; ++i) {
    Pooled* pooled = Pooled::create();
    pooled->turn();
    lifeline::free(pooled);
    lifeline::free(OwnHeap::create());
  }
});

inline const Case kLostInstance("lost-instance", [] {
  Cart::create();  // lost-instance: leak
});

class Stubborn : public lifeline::Class<Stubborn, Cart> {
 public:
  void do_destroy() override { throw 1; }
};

inline const Case kStranded("stranded", [] {
  try {
    lifeline::free(Stubborn::create());  // stranded: leak
  } catch (int) {
  }
});

inline const Case kFreeTwice("free-twice", [] {
  Cart* cart = Cart::create();
  lifeline::free(cart);
  lifeline::free(cart);  // free-twice: double-free
});

inline const Case kUseFreed("use-freed", [] {
  Wheel* wheel = Wheel::create();
  lifeline::free(wheel);
  wheel->turn();  // use-freed: use-after-free
});

inline const Case kWriteFreed("write-freed-member", [] {
  Wheel* wheel = Wheel::create();
  lifeline::free(wheel);
  wheel->turns = 1;  // write-freed-member: use-after-free
});

class Meter : public lifeline::Class<Meter> {
 public:
  lifeline::Field<int> miles{"miles"};
};

inline const Case kReadFreed("read-freed-field", [] {
  Meter* meter = Meter::create();
  lifeline::free(meter);
  const int miles = meter->miles;  // read-freed-field: use-after-free
  std::printf("%d\n", miles);
});

class HalfPooled : public lifeline::Class<HalfPooled> {
 public:
  static Object* new_instance(const lifeline::ClassInfo& type) { return init_in_slot<1>(type); }
};

inline const Case kFreePooled("free-pooled", [] {
  HalfPooled* pooled = HalfPooled::create();
  lifeline::free(pooled);  // free-pooled: invalid-free
});

class Forgetful : public lifeline::Class<Forgetful, Cart> {
 public:
  void do_destroy() override {}  // no-inherited: skipped-destructor
};

inline const Case kNoInherited("no-inherited", [] { lifeline::free(Forgetful::create()); });
// NOLINTEND(clang-analyzer-*,bugprone-empty-catch)
