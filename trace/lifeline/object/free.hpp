#pragma once

#include <concepts>
#include <cstddef>
#include <type_traits>
#include <typeinfo>

#include "lifeline/object/field.hpp"
#include "lifeline/object/life.hpp"

namespace lifeline {

namespace detail {

/// Whether the trace knows the object to be dead, or it is null. If so, records the idle free.
inline bool is_freed_in_vain(const void* object, Where where) {
  const record::Resident resident = record::resident_at(object);
  if (object != nullptr && !resident.dead) return false;
  trace_idle_free(resident.id, where);
  return true;
}

inline void free_object(Object* object, Where where, Cause cause = Cause::free) {
  if ((record::recording() && is_freed_in_vain(object, where)) || object == nullptr) return;
  if constexpr (record::kCompiledIn) {
    end_life(*object, cause, where);
  } else {
    object->end_life_directly({});
  }
}

/// Frees the object with no indirect call, if it is what `T::create` makes.
template <class T>
bool free_directly([[maybe_unused]] T* object) {
#if defined(__cpp_rtti) && defined(LIFELINE_NO_RECORDING)
  if constexpr (requires {
                  requires std::same_as<typename T::ThisClass, T> && !std::same_as<T, Object>;
                  requires std::is_default_constructible_v<Instance<T>>;
                }) {
    using Concrete = std::remove_pointer_t<decltype(make_instance<T>({}))>;
    if constexpr (std::is_final_v<Concrete>) {
      // Equal types may have two addresses, and then take the long way.
      if (object != nullptr && &typeid(*object) == &typeid(Concrete)) [[likely]] {
        end_life(static_cast<Concrete&>(*object), Cause::free, {});
        return true;
      }
    }
  }
#endif
  return false;
}

}  // namespace detail

/// Ends the object: before-destruction, the destructor, cleanup and free-instance. Does nothing for
/// null. If a hook or the destructor throws, the steps after it do not run and the object leaks.
///
/// Freeing twice is undefined behaviour. While recording it is noted in the trace instead.
template <std::derived_from<Object> T>
void free(T* object, record::Where where = record::Where::here()) {
  auto* doomed = const_cast<std::remove_const_t<T>*>(object);
  if constexpr (!record::kCompiledIn) {
    if (detail::free_directly(doomed)) return;
  }
  detail::free_object(doomed, where);
}

template <class T>
void free(const Field<T>& field, record::Where where = record::Where::here()) {
  static_assert(std::convertible_to<T, const Object*>,
                "free() is for a field that points to an object; cleanup releases the others");
  lifeline::free(field.get(), where);
}

inline void free(std::nullptr_t, record::Where where = record::Where::here()) {
  detail::free_object(nullptr, where);
}

/// Sets the variable or field to null, then frees what it referred to. In that order, as in Pascal:
/// the destructor cannot reach the dying object through it.
template <class Reference>
void free_and_nil(Reference&& reference, record::Where where = record::Where::here()) {
  static_assert(
      std::is_lvalue_reference_v<Reference> && !std::is_const_v<std::remove_reference_t<Reference>>,
      "free_and_nil() needs a variable or field that it can set to null");
  static_assert(std::convertible_to<Reference, const Object*>,
                "free_and_nil() is for a pointer to an object that was made by create()");
  const Object* object = reference;
  if constexpr (std::is_pointer_v<std::remove_reference_t<Reference>>) {
    if (record::recording()) detail::trace_variables();
    reference = nullptr;
    if (record::recording()) detail::trace_nil();
  } else {
    reference = {nullptr, where};
  }
  lifeline::free(object, where);
}

}  // namespace lifeline
