// The order of the steps, and what happens when one of them throws.
#pragma once

#include <new>
#include <type_traits>
#include <utility>

#include "lifeline/object/dialect.hpp"
#include "lifeline/object/instance.hpp"
#include "lifeline/record/exceptions.hpp"
#include "lifeline/record/span.hpp"
#include "lifeline/record/throw_point.hpp"

namespace lifeline::detail {

using record::Cause;
using record::LifeStep;
using record::Where;
using Levels = ClassInfo::Levels;

/// A step of `object` that lasts as long as this variable.
class StepSpan {
 public:
  StepSpan(LifeStep step, const Object& object, std::string_view level, Cause cause, Where where) {
    if (record::recording()) {
      span_.begin({step, record::resident_at(&object).id, level, cause, where});
    }
  }

  /// At the level whose version of the step the object's class has.
  StepSpan(LifeStep step, const Object& object, std::string_view Levels::* level, Cause cause,
           Where where) {
    if (record::recording()) {
      span_.begin(
          {step, record::resident_at(&object).id, object.class_info().levels.*level, cause, where});
    }
  }

 private:
  record::Span span_;
};

template <class T>
Object* run_new_instance(const ClassInfo& type, Cause cause, Where where) {
  record::Span span;
  if (record::recording()) {
    span.begin({LifeStep::new_instance, Expected::innermost(), class_of<T>().levels.new_instance,
                cause, where});
  }
  if (cause != Cause::inherited) record::pass_throw_point(LifeStep::new_instance, type.name, false);
  Object* object = T::new_instance(type);
  if (object == nullptr) throw std::bad_alloc();
  return object;
}

template <class T, class... Args>
void run_constructor(T& object, Cause cause, Where where, Args&&... args) {
  using Level = ConstructorLevel<T, Args...>;
  static_assert(!std::is_void_v<Level>,
                "no constructor takes these arguments: the class needs a matching "
                "void do_create(...) in a public section");
  if constexpr (!std::is_void_v<Level>) {
    // Object's constructor is empty: handing on to it is no step.
    if (std::is_same_v<Level, Object> && cause == Cause::inherited) return;
    const StepSpan span(LifeStep::constructor, object, kTypeName<Level>, cause, where);
    static_cast<Level&>(object).Level::do_create(std::forward<Args>(args)...);
    constexpr bool kHasBody = !std::is_same_v<Level, Object>;
    record::pass_throw_point(LifeStep::constructor, kHasBody ? kTypeName<Level> : kTypeName<T>,
                             kHasBody);
  }
}

/// The throw point at the end of after-construction or before-destruction.
inline void pass_hook_point(LifeStep hook, const ClassInfo& type) {
  const std::string_view level = hook == LifeStep::after_construction
                                     ? type.levels.after_construction
                                     : type.levels.before_destruction;
  record::pass_throw_point(hook, type.name, level != kTypeName<Object>);
}

// Below, `Dynamic` is the object's concrete type where that is known, and otherwise Object.

template <class Dynamic>
void run_before_destruction(Dynamic& object, Cause cause, Where where) {
  const StepSpan span(LifeStep::before_destruction, object, &Levels::before_destruction, cause,
                      where);
  object.before_destruction();
  if (record::recording()) pass_hook_point(LifeStep::before_destruction, object.class_info());
}

template <class Dynamic>
void run_destructor(Dynamic& object, Cause cause, Where where) {
  const StepSpan span(LifeStep::destructor, object, &Levels::destructor, cause, where);
  object.do_destroy();
}

/// The destructor, then free-instance. A throw in either leaves the rest undone.
template <class Dynamic>
void take_apart(Dynamic& object, Cause cause, Where where) {
  run_destructor(object, cause, where);
  const StepSpan span(LifeStep::free_instance, object, &Levels::free_instance, cause, where);
  using Level = std::remove_pointer_t<decltype(level_of(&Dynamic::free_instance))>;
  if constexpr (std::is_final_v<Dynamic> && std::is_same_v<Level, Object>) {
    free_to_heap(object);
  } else if constexpr (requires { Level::template free_directly<Level>(object); }) {
    Level::template free_directly<Level>(object);
  } else {
    object.free_instance();
  }
}

template <class Dynamic>
void end_life(Dynamic& object, Cause cause, Where where) {
  run_before_destruction(object, cause, where);
  take_apart(object, cause, where);
}

/// The constructor and after-construction, with the dialect's answer to a throw in them, of which
/// `undo` is the part from the destructor on.
template <class T, class Dynamic, class... Args>
void construct(Dynamic& object, auto undo, Cause cause, Where where, Args&&... args) {
  bool constructed = false;
  record::on_exception(
      [&] {
        // NOLINTNEXTLINE(modernize-avoid-c-arrays): an argument may be a string literal.
        run_constructor(static_cast<T&>(object), cause, where, std::forward<Args>(args)...);
        constructed = true;
        if (record::recording() && trace_if_freed_early(&object, where)) return;
        const StepSpan span(LifeStep::after_construction, object, &Levels::after_construction,
                            cause, where);
        object.after_construction();
        if (record::recording()) pass_hook_point(LifeStep::after_construction, object.class_info());
      },
      [&] {
        const bool fpc = dialect() == Dialect::fpc;
        if (cause == Cause::existing_instance && !fpc) return;
        if (constructed && fpc) {
          run_before_destruction<Object>(object, Cause::failed_construction, where);
        }
        undo(object, Cause::failed_construction, where);
      });
}

template <class T>
consteval bool check_creatable() {
  static_assert(std::is_base_of_v<Object, T>,
                "a traceable class names itself in its base: class Dog : public Class<Dog>");
  if constexpr (!std::is_final_v<T>) {
    static_assert(!std::is_abstract_v<Instance<T>>,
                  "this class has a pure virtual function, so it cannot be created: "
                  "create a derived class that overrides it");
    static_assert(std::is_abstract_v<Instance<T>> || std::is_default_constructible_v<Instance<T>>,
                  "init must be able to make this class from zeros: move the work of its C++ "
                  "constructor to void do_create(...), and give each member a default value");
  }
  return true;
}

/// New-instance for `create`. Where nothing is recorded and the step is the library's own, the
/// result has its concrete type, so that no later step of the creation is an indirect call.
template <class T>
auto* make_instance(Where where) {
  if constexpr (!record::kCompiledIn && InheritsNewInstance<T, Object>) {
    return static_cast<Instance<T, HiddenField>*>(
        new_on_heap(class_of<T>(), [](void* storage) { return init<T, HiddenField>(storage); }));
  } else if constexpr (!record::kCompiledIn &&
                       requires { T::template new_directly<T>(Internal{}); }) {
    return T::template new_directly<T>(Internal{});
  } else {
    Expected expected;
    if (record::recording()) expected.announce(class_of<T>());
    return run_new_instance<T>(class_of<T>(), Cause::create, where);
  }
}

template <class T, class... Args>
T* create(Where where, Args&&... args) {
  static_assert(check_creatable<T>());
  auto* object = make_instance<T>(where);
  construct<T>(*object, take_apart<Object>, Cause::create, where, std::forward<Args>(args)...);
  return static_cast<T*>(object);
}

}  // namespace lifeline::detail
