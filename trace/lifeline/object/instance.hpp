// Init and cleanup: the two steps that make bytes an instance of a class, and bytes again.
#pragma once

#include <atomic>
#include <concepts>
#include <new>
#include <type_traits>

#include "lifeline/object/field_scope.hpp"
#include "lifeline/object/levels.hpp"
#include "lifeline/object/object.hpp"
#include "lifeline/object/zeroing.hpp"
#include "lifeline/record/span.hpp"

namespace lifeline {

template <class T>
constexpr const ClassInfo& class_of();

namespace detail {

template <class T>
class Instance;
template <class T>
class InstanceWithHiddenField;

/// The same for every instance of `T`, so the first init finds them. Never freed: objects may be
/// cleaned up after `main`.
template <class T>
inline constinit std::atomic<const ManagedFields*> managed_fields = nullptr;

template <class Concrete>
Object* lay_out(void* storage) {
  zero_bytes(storage, sizeof(Concrete));
  auto* instance = ::new (storage) Concrete;
  pin_bytes(storage);
  return instance;
}

template <class T, class Concrete = Instance<T>>
Object* init(void* storage) {
  record::Span span;
  record::ObjectId id = 0;
  if (record::recording()) {
    id = Expected::settle(class_of<T>(), storage);
    span.begin({record::LifeStep::init, id, kTypeName<Object>});
  }
  if (id == 0 && managed_fields<T>.load(std::memory_order_acquire) != nullptr) {
    return lay_out<Concrete>(storage);
  }

  // NOLINTNEXTLINE(misc-const-correctness): each field adds itself to the open scope.
  FieldScope scope({storage, sizeof(Instance<T>)}, id, kTypeName<Object>);
  Object* object = lay_out<Concrete>(storage);
  static const auto* const kManaged = new ManagedFields(scope.managed());
  managed_fields<T>.store(kManaged, std::memory_order_release);
  return object;
}

template <class T>
void* clean_up(Instance<T>* instance) noexcept {
  record::Span span;
  if (record::recording()) {
    span.begin({record::LifeStep::cleanup, record::resident_at(instance).id, kTypeName<Object>});
    record::mark_dead(instance);
  }
  auto* storage = reinterpret_cast<std::byte*>(instance);
  const ManagedFields& managed = *managed_fields<T>.load(std::memory_order_acquire);
  for (const ManagedField& field : managed) {
    if (record::recording()) trace_release({storage + field.offset, field.type});
    field.release(storage + field.offset);
  }
  const ReleasedFields released({storage, sizeof(Instance<T>)}, managed);
  instance->Instance<T>::~Instance();
  return storage;
}

/// The concrete type of every object of class `T`. It adds no bytes, and no names that could clash
/// with those of `T`.
template <class T>
class Instance : public T {
  void* cleanup_instance() noexcept override { return detail::clean_up(this); }
  [[nodiscard]] const ClassInfo& class_info() const noexcept override { return class_of<T>(); }
  void an_object_cannot_be_a_variable_so_hold_the_pointer_that_create_returns() override {}
};

template <class T>
class InstanceWithHiddenField final : public Instance<T> {
  [[nodiscard]] HiddenField* find_hidden_field(Internal /*key*/) const noexcept override {
    return &hidden_field_;
  }

  mutable HiddenField hidden_field_ = 0;
};

template <class T>
consteval ClassInfo describe_class() {
  ClassInfo info{kTypeName<T>, nullptr,       sizeof(T), std::align_val_t{alignof(T)},
                 nullptr,      levels_of<T>()};
  if constexpr (!std::same_as<T, Object>) info.parent = &class_of<typename T::ParentClass>();
  static_assert(!std::is_final_v<T>, "a traceable class cannot be final: remove the word");
  if constexpr (!std::is_final_v<T>) {
    if constexpr (std::is_default_constructible_v<Instance<T>>) {
      using Whole = InstanceWithHiddenField<T>;
      info.init_instance = &init<T>;
      info.with_hidden_field = {sizeof(Whole), &init<T, Whole>};
    }
  }
  return info;
}

template <class T>
inline constexpr ClassInfo kClassInfo = describe_class<T>();

}  // namespace detail

/// The name, parent and instance size of the class `T`.
template <class T>
constexpr const ClassInfo& class_of() {
  static_assert(
      std::same_as<T, typename T::ThisClass>,
      "a traceable class names itself in its base: class Dog : public Class<Dog, Animal>");
  return detail::kClassInfo<T>;
}

}  // namespace lifeline
