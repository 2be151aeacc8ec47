// Works out at compile time which class of a hierarchy has the code for a step, and refuses the
// declarations that would silently never run.
#pragma once

#include <concepts>
#include <type_traits>
#include <utility>

#include "lifeline/object/object.hpp"
#include "lifeline/object/type_name.hpp"

namespace lifeline::detail {

template <>
inline constexpr std::string_view kTypeName<Object> = "Object";

template <class Level>
Level* level_of(void (Level::*step)());

template <class Pointer>
inline constexpr std::string_view kLevelName = kTypeName<std::remove_pointer_t<Pointer>>;

/// Some compilers refuse to compare the addresses of two different functions at compile time.
/// Asked in this way, a refusal is a no.
template <class T, class Ancestor>
concept InheritsNewInstance =
    requires { typename std::enable_if_t<&T::new_instance == &Ancestor::new_instance>; };

template <class T>
consteval std::string_view new_instance_level() {
  if constexpr (requires { requires InheritsNewInstance<T, typename T::ParentClass>; })
    return new_instance_level<typename T::ParentClass>();
  return kTypeName<T>;
}

template <class T>
consteval ClassInfo::Levels levels_of() {
  constexpr bool kNewInstance = requires {
    { &T::new_instance } -> std::convertible_to<Object* (*)(const ClassInfo&)>;
  };
  constexpr bool kAfter = requires { level_of(&T::after_construction); };
  constexpr bool kBefore = requires { level_of(&T::before_destruction); };
  constexpr bool kDestroy = requires { level_of(&T::do_destroy); };
  constexpr bool kFreeInstance = requires { level_of(&T::free_instance); };
  static_assert(kNewInstance,
                "declare it in a public section as: "
                "static Object* new_instance(const ClassInfo& type)");
  static_assert(kAfter, "declare it in a public section as: void after_construction() override");
  static_assert(kBefore, "declare it in a public section as: void before_destruction() override");
  static_assert(kDestroy, "declare it in a public section as: void do_destroy() override");
  static_assert(kFreeInstance, "declare it in a public section as: void free_instance() override");
  if constexpr (kNewInstance && kAfter && kBefore && kDestroy && kFreeInstance) {
    return {.new_instance = new_instance_level<T>(),
            .after_construction = kLevelName<decltype(level_of(&T::after_construction))>,
            .before_destruction = kLevelName<decltype(level_of(&T::before_destruction))>,
            .destructor = kLevelName<decltype(level_of(&T::do_destroy))>,
            .free_instance = kLevelName<decltype(level_of(&T::free_instance))>};
  }
  return {};
}

/// What `do_create` returns in a class that declares no constructor of its own.
struct NoConstructorHere {};

template <class T, class... Args>
consteval auto find_constructor() {
  if constexpr (!requires(T& self) { self.T::do_create(std::declval<Args>()...); }) {
    return std::type_identity<void>{};
  } else if constexpr (std::same_as<decltype(std::declval<T&>().T::do_create(
                                        std::declval<Args>()...)),
                                    NoConstructorHere>) {
    return find_constructor<typename T::ParentClass, Args...>();
  } else {
    return std::type_identity<T>{};
  }
}

/// The nearest class from `T` upwards that declares constructors; void if none of them fits.
template <class T, class... Args>
using ConstructorLevel = typename decltype(find_constructor<T, Args...>())::type;

}  // namespace lifeline::detail
