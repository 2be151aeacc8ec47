// What `inherited()` returns: the parent class's version of each step, recorded as a step inside
// the caller's. Object's own constructor, hooks and destructor are empty and are not recorded.
#pragma once

#include <type_traits>
#include <utility>

#include "lifeline/object/life.hpp"

namespace lifeline::detail {

template <class Parent>
class Inherited {
 public:
  Inherited(Parent& self, Where where) : self_(self), where_(where) {}

  /// Runs the parent's constructor on this same object. Nothing is allocated.
  template <class... Args>
  void create(Args&&... args) const {
    run_constructor(self_, Cause::inherited, where_, std::forward<Args>(args)...);
  }

  void after_construction() const {
    if (is_objects_own(&Parent::after_construction)) return;
    const StepSpan span = begin(LifeStep::after_construction, levels().after_construction);
    self_.Parent::after_construction();
  }

  void before_destruction() const {
    if (is_objects_own(&Parent::before_destruction)) return;
    const StepSpan span = begin(LifeStep::before_destruction, levels().before_destruction);
    self_.Parent::before_destruction();
  }

  void destroy() const {
    if (is_objects_own(&Parent::do_destroy)) return;
    const StepSpan span = begin(LifeStep::destructor, levels().destructor);
    self_.Parent::do_destroy();
  }

  /// The object is gone when this returns.
  void free_instance() const {
    const StepSpan span = begin(LifeStep::free_instance, levels().free_instance);
    self_.Parent::free_instance();
  }

 private:
  template <class Level>
  static constexpr bool is_objects_own(void (Level::* /*step*/)()) {
    return std::is_same_v<Level, Object>;
  }

  static constexpr const ClassInfo::Levels& levels() { return class_of<Parent>().levels; }

  [[nodiscard]] StepSpan begin(LifeStep step, std::string_view level) const {
    return {step, self_, level, Cause::inherited, where_};
  }

  Parent& self_;
  Where where_;
};

/// The same for new-instance, which has a class and no object yet.
template <class Parent>
class InheritedClass {
 public:
  InheritedClass(const ClassInfo& type, Where where) : type_(type), where_(where) {}

  [[nodiscard]] Object* new_instance() const {
    return run_new_instance<Parent>(type_, Cause::inherited, where_);
  }

 private:
  const ClassInfo& type_;
  Where where_;
};

}  // namespace lifeline::detail
