// Counted interfaces, as Object Pascal has them:
//
//     struct Pet : Unknown {
//       virtual void play() = 0;
//     };
//     class Dog : public Implements<Dog, Pet, Guard> { ... };
//
//     Interface<Pet> pet = Dog::create();
//     Interface<Guard> guard = query<Guard>(pet);
#pragma once

#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <type_traits>

#include "lifeline/ownership/shared.hpp"

namespace lifeline {

class Interfaced;

namespace detail {

struct CountInImplementor;

template <>
inline constexpr std::string_view kTypeName<Interfaced> = "Interfaced";

}  // namespace detail

/// Thrown when an object is freed while its count is not zero: Pascal's EInvalidPointer.
class InvalidPointer : public std::logic_error {
 public:
  InvalidPointer(const Object& object, std::intptr_t count)
      : std::logic_error(std::string(object.class_name()) + " freed while its count is " +
                         std::to_string(count)) {}
};

/// An object that counts the interface references to it: Pascal's TInterfacedObject. Derive from it
/// through `Implements`.
///
/// It has a count on itself from new-instance to after-construction, so that a constructor can hand
/// out a reference and get it back without ending the object.
class Interfaced : public Class<Interfaced> {
 public:
  static Object* new_instance(const ClassInfo& type) {
    return with_first_count(inherited(type, {}).new_instance());
  }

  /// For an override of `new_instance` that finds its own storage:
  /// `return with_first_count(type.init_instance(storage));`
  static Object* with_first_count(Object* object) {
    detail::CountWord& word = static_cast<Interfaced*>(object)->count_;
    if (record::recording()) {
      detail::trace_retain(by_construction(object, word), {});
    } else {
      detail::count_up(word);
    }
    return object;
  }

  /// Drops the first count, and frees nothing. An override has to hand on to it.
  void after_construction() override {
    if (record::recording()) {
      detail::trace_let_go(by_construction(this, count_), detail::Parting::cleared);
    } else {
      detail::count_down(count_);
    }
  }

  /// Throws InvalidPointer unless the count is zero.
  void before_destruction() override {
    if (const std::intptr_t count = ref_count(); count != 0) throw InvalidPointer(*this, count);
  }

  [[nodiscard]] std::intptr_t ref_count() const noexcept {
    return detail::tally_of(count_).count();
  }

 private:
  friend detail::CountInImplementor;

  static detail::Holding by_construction(const Object* object, detail::CountWord& word) {
    return {nullptr, record::Link::counted_interface, record::resident_at(object).id, 0, &word};
  }

  mutable detail::CountWord count_ = 0;
};

/// The root of the interfaces: Pascal's IUnknown. An interface has pure virtual functions, no data
/// and no destructor. Each one that a class lists is one more table pointer in its instances.
class Unknown {
 public:
  /// The object behind the interface. `Implements` fills this in.
  [[nodiscard]] virtual const Interfaced& implementor() const noexcept = 0;

 protected:
  ~Unknown() = default;
};

namespace detail {

struct CountInImplementor : Design {
  static constexpr record::Link kLink = record::Link::counted_interface;

  static CountWord& word(const Unknown& part) { return part.implementor().count_; }
  static const Object* whole(const Unknown* part) { return &part->implementor(); }
};

template <class Self, class Parent, class... Interfaces>
// NOLINTNEXTLINE(bugprone-crtp-constructor-accessibility): its destructor is protected.
class Implementation : public Class<Self, Parent>, public Interfaces... {
  static_assert(std::derived_from<Parent, Interfaced>,
                "the parent in Implements<Self, Parent, ...> must derive from Interfaced");
  static_assert((std::derived_from<Interfaces, Unknown> && ...),
                "an interface derives from Unknown: struct Pet : Unknown { ... };");

 public:
  [[nodiscard]] const Interfaced& implementor() const noexcept override { return *this; }

 protected:
  ~Implementation() = default;
};

}  // namespace detail

/// The base of a class `Self` with these interfaces. The first may be a parent class instead, which
/// is otherwise Interfaced: `Implements<Puppy, Dog, Pupil>`.
template <class Self, class First, class... Rest>
using Implements = std::conditional_t<std::is_base_of_v<Object, First>,
                                      detail::Implementation<Self, First, Rest...>,
                                      detail::Implementation<Self, Interfaced, First, Rest...>>;

/// A counted reference to the interface `I` of an object. It points at that interface's table
/// pointer, inside the object. An object pointer converts to it silently, and is counted from then
/// on: so passing one as an `Interface` parameter can free the object.
template <class I>
using Interface = Shared<I, detail::CountInImplementor>;

/// Another interface of the same object. Null if it has none such, or if `source` is null.
template <std::derived_from<Unknown> Wanted, class I>
[[nodiscard]] Interface<Wanted> query(const Interface<I>& source,
                                      record::Where where = record::Where::here()) {
  return {dynamic_cast<Wanted*>(source.get()), where};
}

/// The same for an object pointer.
template <std::derived_from<Unknown> Wanted>
[[nodiscard]] Interface<Wanted> query(Object* object, record::Where where = record::Where::here()) {
  return {dynamic_cast<Wanted*>(object), where};
}

}  // namespace lifeline
