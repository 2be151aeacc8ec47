#pragma once

#include <cstddef>
#include <new>
#include <string_view>

namespace lifeline {

class Object;

/// A class at run time: Pascal's class reference. There is one for each class, so two are the same
/// class if they have the same address. Get one from `class_of<T>()` or `object->class_info()`.
struct ClassInfo {
  std::string_view name;
  const ClassInfo* parent;  ///< Null for Object.
  std::size_t instance_size;
  std::align_val_t alignment;

  /// The init step: zeroes `storage` and makes it an instance of this class, on which no
  /// constructor has run. For an override of `new_instance` that finds its own storage, which must
  /// have `instance_size` and `alignment`. Null for an abstract class.
  Object* (*init_instance)(void* storage);

  /// For each step that can be overridden, the class whose version an instance runs.
  struct Levels {
    std::string_view new_instance;
    std::string_view after_construction;
    std::string_view before_destruction;
    std::string_view destructor;
    std::string_view free_instance;
  } levels;

  /// Object's `new_instance` adds the hidden field. `instance_size` does not count it, so storage
  /// of `sizeof` the class always holds an instance.
  struct WithHiddenField {
    std::size_t size = 0;
    Object* (*init_instance)(void* storage) = nullptr;
  } with_hidden_field = {};

  bool needs_cleanup = false;  ///< It has a managed field, or another member with a destructor.

  /// Also true for the class itself.
  [[nodiscard]] constexpr bool inherits_from(const ClassInfo& ancestor) const {
    return this == &ancestor || (parent != nullptr && parent->inherits_from(ancestor));
  }
};

}  // namespace lifeline
