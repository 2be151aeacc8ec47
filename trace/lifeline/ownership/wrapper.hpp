// A smart pointer made of an interface, for an object that has none of its own:
//
//     Interface<Wraps<Dog>> rex = Wrapper<Dog>::create(Dog::create());
//     rex->ref()->bark();
//
// With `auto` for the variable's type it is a plain pointer to the wrapper. Nothing counts that,
// and both objects leak.
#pragma once

#include "lifeline/ownership/auto_free.hpp"
#include "lifeline/ownership/interface.hpp"

namespace lifeline {

template <class T>
class Wraps : public Unknown {
 public:
  [[nodiscard]] virtual T* ref() const = 0;

 protected:
  ~Wraps() = default;
};

template <class T>
class Wrapper : public Implements<Wrapper<T>, Wraps<T>> {
 public:
  /// Becomes the owner of `object`.
  void do_create(T* object) { ref_ = {AutoFree<T>(object, {}), {}}; }

  [[nodiscard]] T* ref() const override { return ref_.get().get(); }

 private:
  Field<AutoFree<T>> ref_{"ref"};
};

template <class T>
inline constexpr std::string_view detail::kTypeName<Wrapper<T>> =
    detail::library_name<Wrapper<T>>();

}  // namespace lifeline
