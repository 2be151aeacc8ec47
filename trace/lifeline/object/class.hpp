#pragma once

#include <concepts>
#include <utility>

#include "lifeline/object/inherited.hpp"
#include "lifeline/object/life.hpp"

// An attribute's message has to be a literal.
#define LIFELINE_NEW_OBJECT                                                                \
  [[nodiscard(                                                                             \
      "create() makes a new object, which leaks unless you keep the pointer. To run the "  \
      "parent's constructor write inherited().create(...); to run a constructor again on " \
      "an object, existing(object).create(...)")]]

namespace lifeline {

/// The base of a traceable class `Self` that extends `Parent`:
///
///     class Dog : public Class<Dog, Animal> {
///       Field<std::string> name_{"name"};
///      public:
///       void do_create(std::string name) { inherited().create(4); name_ = name; }
///       void do_destroy() override { inherited().destroy(); }
///     };
///
///     Dog* dog = Dog::create("Rex");
///     lifeline::free(dog);
template <class Self, class Parent = Object>
class Class : public Parent {
  static_assert(std::derived_from<Parent, Object>,
                "the parent in Class<Self, Parent> must be a traceable class itself");
  using Where = record::Where;

 public:
  using ThisClass = Self;
  using ParentClass = Parent;

  /// Makes an object and passes the arguments to the `do_create` that fits them. The caller owns
  /// the result. If a constructor or after-construction throws, the object is taken apart before
  /// the exception leaves here.
  //
  // A default argument cannot follow a pack, so learning the caller's line takes an overload for
  // each count. Past four arguments only the probe knows it.
  LIFELINE_NEW_OBJECT static Self* create(Where where = Where::here()) {
    return detail::create<Self>(where);
  }
  template <class A>
  LIFELINE_NEW_OBJECT static Self* create(A&& a, Where where = Where::here()) {
    return detail::create<Self>(where, std::forward<A>(a));
  }
  template <class A, class B>
  LIFELINE_NEW_OBJECT static Self* create(A&& a, B&& b, Where where = Where::here()) {
    return detail::create<Self>(where, std::forward<A>(a), std::forward<B>(b));
  }
  template <class A, class B, class C>
  LIFELINE_NEW_OBJECT static Self* create(A&& a, B&& b, C&& c, Where where = Where::here()) {
    return detail::create<Self>(where, std::forward<A>(a), std::forward<B>(b), std::forward<C>(c));
  }
  template <class A, class B, class C, class D>
  LIFELINE_NEW_OBJECT static Self* create(A&& a, B&& b, C&& c, D&& d, Where where = Where::here()) {
    return detail::create<Self>(where, std::forward<A>(a), std::forward<B>(b), std::forward<C>(c),
                                std::forward<D>(d));
  }
  template <class... Args>
    requires(sizeof...(Args) > 4)
  LIFELINE_NEW_OBJECT static Self* create(Args&&... args) {
    return detail::create<Self>(Where{}, std::forward<Args>(args)...);
  }

  /// Hidden by any constructor that `Self` declares. Otherwise `Self` has its parent's.
  template <class... Args>
  detail::NoConstructorHere do_create(Args&&... args) {
    Parent::do_create(std::forward<Args>(args)...);
    return {};
  }

 protected:
  Class() {  // NOLINT(bugprone-crtp-constructor-accessibility): class_of has the clearer message.
    if constexpr (record::kCompiledIn || detail::kNeedsCleanup<Self>) {
      if (auto* scope = detail::FieldScope::around(this))
        scope->enter_level(detail::kTypeName<Self>);
    }
  }
  ~Class() = default;

  /// The parent's steps: `inherited().create(...)`, `.destroy()`, `.after_construction()`,
  /// `.before_destruction()` and `.free_instance()`.
  detail::Inherited<Parent> inherited(Where where = Where::here()) { return {*this, where}; }

  /// In `new_instance`: `return inherited(type).new_instance();`
  static detail::InheritedClass<Parent> inherited(const ClassInfo& type,
                                                  Where where = Where::here()) {
    return {type, where};
  }
};

/// What `existing` returns.
template <class T>
class Existing {
 public:
  Existing(T& object, record::Where where) : object_(object), where_(where) {}

  template <class... Args>
  void create(Args&&... args) const {
    detail::construct<T, Object>(object_, detail::take_apart<Object>,
                                 record::Cause::existing_instance, where_,
                                 std::forward<Args>(args)...);
  }

 private:
  T& object_;
  record::Where where_;
};

/// `existing(dog).create(...)` is Pascal's `Dog.Create(...)` on a variable: the constructor and
/// after-construction run again, with no new storage and no zeroing. If one throws, the dialect
/// decides whether the object survives. `object` must not be null.
template <std::derived_from<Object> T>
[[nodiscard]] Existing<T> existing(T* object, record::Where where = record::Where::here()) {
  return {*object, where};
}

}  // namespace lifeline

#undef LIFELINE_NEW_OBJECT
