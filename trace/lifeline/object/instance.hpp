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

/// What follows the last field of an instance.
struct NoHiddenField {};
template <class T, class Tail = NoHiddenField>
class Instance;

template <class Dynamic>
void end_life(Dynamic& object, record::Cause cause, record::Where where);

/// Whether cleanup has anything to release or destroy.
template <class T>
inline constexpr bool kNeedsCleanup = !std::is_trivially_destructible_v<T>;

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

/// Init, for the first instance of a class and for any that is traced.
template <class T, class Tail>
Object* init_and_list_fields(void* storage) {
  record::Span span;
  record::ObjectId id = 0;
  if (record::recording()) {
    id = Expected::settle(class_of<T>(), storage);
    span.begin({record::LifeStep::init, id, kTypeName<Object>, {}, Expected::asked_at()});
  }
  // NOLINTNEXTLINE(misc-const-correctness): each field adds itself to the open scope.
  FieldScope scope({storage, sizeof(T)}, id, kTypeName<Object>);
  Object* object = lay_out<Instance<T, Tail>>(storage);
  static const auto* const kManaged = new ManagedFields(scope.managed());
  managed_fields<T>.store(kManaged, std::memory_order_release);
  if (record::recording()) trace_layout(class_of<T>(), storage);
  return object;
}

template <class T, class Tail = NoHiddenField>
Object* init(void* storage) {
  if (record::recording() ||
      (kNeedsCleanup<T> && managed_fields<T>.load(std::memory_order_acquire) == nullptr)) {
    return init_and_list_fields<T, Tail>(storage);
  }
  return lay_out<Instance<T, Tail>>(storage);
}

template <class T, class Tail>
void* clean_up(Instance<T, Tail>* instance) noexcept {
  auto* storage = reinterpret_cast<std::byte*>(instance);
  record::Span span;
  record::ObjectId id = 0;
  if (record::recording()) {
    id = record::resident_at(instance).id;
    span.begin({record::LifeStep::cleanup, id, kTypeName<Object>});
    record::mark_dead(instance);
  }
  if constexpr (kNeedsCleanup<T>) {
    const ManagedFields& managed = *managed_fields<T>.load(std::memory_order_acquire);
    for (const ManagedField& field : managed) {
      if (record::recording()) trace_release({storage + field.offset, field.type});
      field.release(storage + field.offset);
    }
    const ReleasedFields released({storage, sizeof(T)}, managed);
    instance->~Instance();
  }
  if (record::recording()) forget_fields({storage, sizeof(T)}, id);
  return storage;
}

/// The concrete type of every object of class `T`. It adds no bytes but its `Tail`, and being final
/// it lets the compiler call each step directly.
template <class T, class Tail>
class Instance final : public T {
 public:
  void* cleanup_instance() noexcept override { return detail::clean_up(this); }
  [[nodiscard]] const ClassInfo& class_info() const noexcept override { return class_of<T>(); }

 private:
  [[nodiscard]] HiddenField* find_hidden_field(Internal /*key*/) const noexcept override {
    if constexpr (std::same_as<Tail, HiddenField>) return &tail_;
    return nullptr;
  }

  void end_life_directly(Internal /*key*/) override {
    // Only worth its compile time where nothing is recorded.
    if constexpr (!record::kCompiledIn) detail::end_life(*this, record::Cause::free, {});
  }

  void an_object_cannot_be_a_variable_so_hold_the_pointer_that_create_returns() override {}

  [[no_unique_address]] mutable Tail tail_;
};

template <class T>
consteval ClassInfo describe_class() {
  ClassInfo info{kTypeName<T>, nullptr,       sizeof(T), std::align_val_t{alignof(T)},
                 nullptr,      levels_of<T>()};
  info.needs_cleanup = !std::same_as<T, Object> && kNeedsCleanup<T>;
  if constexpr (!std::same_as<T, Object>) info.parent = &class_of<typename T::ParentClass>();
  static_assert(!std::is_final_v<T>, "a traceable class cannot be final: remove the word");
  if constexpr (!std::is_final_v<T>) {
    if constexpr (std::is_default_constructible_v<Instance<T>>) {
      info.init_instance = &init<T>;
      info.with_hidden_field = {sizeof(Instance<T, HiddenField>), &init<T, HiddenField>};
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
