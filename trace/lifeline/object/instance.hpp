// Init and cleanup: the two steps that make bytes an instance of a class, and bytes again.
#pragma once

#include <atomic>
#include <concepts>
#include <cstring>
#include <new>
#include <type_traits>

#include "lifeline/object/field_scope.hpp"
#include "lifeline/object/levels.hpp"
#include "lifeline/object/object.hpp"
#include "lifeline/record/span.hpp"

namespace lifeline {

template <class T>
constexpr const ClassInfo& class_of();

namespace detail {

/// Makes the compiler treat the bytes as read and written here. Without it GCC drops a memset that
/// comes before a constructor, and takes members that no constructor sets for garbage.
inline void pin_bytes([[maybe_unused]] void* storage) {
#ifdef __GNUC__
  asm volatile("" : : "r"(storage) : "memory");
#endif
}

/// The concrete type of every object of class `T`. It adds no bytes.
template <class T>
class Instance final : public T {
 public:
  static Object* init(void* storage) {
    record::Span span;
    record::ObjectId id = 0;
    if (record::recording()) {
      id = Expected::settle(class_of<T>(), storage);
      span.begin({record::LifeStep::init, id, kTypeName<Object>});
    }
    if (id == 0 && managed_.load(std::memory_order_acquire) != nullptr) return lay_out(storage);

    FieldScope scope({storage, sizeof(Instance)}, id, kTypeName<Object>);
    Object* object = lay_out(storage);
    // The same for every instance, and never freed: objects may be cleaned up after `main`.
    static const auto* const kManaged = new ManagedFields(scope.managed());
    managed_.store(kManaged, std::memory_order_release);
    return object;
  }

  void* cleanup_instance() noexcept override {
    record::Span span;
    if (record::recording()) {
      span.begin({record::LifeStep::cleanup, record::resident_at(this).id, kTypeName<Object>});
      record::mark_dead(this);
    }
    auto* storage = reinterpret_cast<std::byte*>(this);
    const ManagedFields& managed = *managed_.load(std::memory_order_acquire);
    for (const ManagedField& field : managed) {
      if (record::recording()) trace_release({storage + field.offset, field.size});
      field.release(storage + field.offset);
    }
    const ReleasedFields released({storage, sizeof(Instance)}, managed);
    this->~Instance();
    return storage;
  }

  [[nodiscard]] const ClassInfo& class_info() const noexcept override { return class_of<T>(); }

 private:
  static Object* lay_out(void* storage) {
    std::memset(storage, 0, sizeof(Instance));
    pin_bytes(storage);
    auto* instance = ::new (storage) Instance;
    pin_bytes(storage);
    return instance;
  }

  void an_object_cannot_be_a_variable_so_hold_the_pointer_that_create_returns() override {}

  static inline constinit std::atomic<const ManagedFields*> managed_ = nullptr;
};

template <class T>
consteval ClassInfo describe_class() {
  ClassInfo info{kTypeName<T>, nullptr,       sizeof(T), std::align_val_t{alignof(T)},
                 nullptr,      levels_of<T>()};
  if constexpr (!std::same_as<T, Object>) info.parent = &class_of<typename T::ParentClass>();
  static_assert(!std::is_final_v<T>, "a traceable class cannot be final: remove the word");
  if constexpr (!std::is_final_v<T>) {
    if constexpr (std::is_default_constructible_v<Instance<T>>) {
      info.init_instance = &Instance<T>::init;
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
