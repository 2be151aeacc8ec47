#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "lifeline/object/class_info.hpp"
#include "lifeline/object/tracing.hpp"
#include "lifeline/record/heap.hpp"
#include "lifeline/record/recorder.hpp"
#include "lifeline/record/registry.hpp"

// Declares a function whose use is a compile error with our own words in it.
#if defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 12)
#define LIFELINE_FORBID(declaration, message) declaration __attribute__((unavailable(message)))
#else
#define LIFELINE_FORBID(declaration, message) declaration = delete
#endif

namespace lifeline {

/// The word that Delphi keeps after an object's last field. It starts as zero.
using HiddenField = std::atomic<std::uintptr_t>;

namespace detail {

/// Keeps a function of Object apart from any of the same name that a derived class has.
struct Internal {};

}  // namespace detail

/// The root of the traceable classes: Object Pascal's TObject. Derive from it through `Class`.
///
/// An instance is made by `T::create(...)` and ended by `lifeline::free`. In between it goes
/// through new-instance, init, the constructor and after-construction, then before-destruction, the
/// destructor, cleanup and free-instance. The public functions below are those steps. Override
/// them in a public section, and reach the parent's version through `inherited()`.
class Object {
 public:
  using ThisClass = Object;

  Object(const Object&) = delete;
  Object& operator=(const Object&) = delete;

  /// Finds storage for an instance of `type` and inits it. There is no object yet, so an override
  /// is a static function of the same name; derived classes inherit it.
  static Object* new_instance(const ClassInfo& type);

  /// The constructor. A class may have several, with any parameters.
  void do_create() {}

  /// Runs once the outermost constructor has returned.
  virtual void after_construction() {}

  /// Runs when the object is freed, while it is still whole.
  virtual void before_destruction() {}

  /// The destructor. It also runs when a constructor throws, so it must cope with fields that are
  /// still zero.
  virtual void do_destroy() {}

  /// Calls `cleanup_instance`, then gives back what `new_instance` took.
  virtual void free_instance();

  /// The cleanup step: releases the managed fields, of the most derived class first and in
  /// declaration order. Afterwards the object is gone. Returns its storage.
  virtual void* cleanup_instance() noexcept = 0;

  [[nodiscard]] virtual const ClassInfo& class_info() const noexcept = 0;
  [[nodiscard]] std::string_view class_name() const noexcept { return class_info().name; }
  [[nodiscard]] const ClassInfo* class_parent() const noexcept { return class_info().parent; }
  [[nodiscard]] std::size_t instance_size() const noexcept { return class_info().instance_size; }

  /// Null unless the object's storage came from Object's own `new_instance`.
  [[nodiscard]] virtual HiddenField* find_hidden_field(detail::Internal key) const noexcept = 0;

  /// For `free`: the last four steps behind one virtual call, when recording is compiled out.
  virtual void end_life_directly(detail::Internal key) = 0;

  LIFELINE_FORBID(static void* operator new(std::size_t),
                  "a lifeline::Object is not made with new: write T::create(...)");
  LIFELINE_FORBID(static void operator delete(void*),
                  "a lifeline::Object is not deleted: write lifeline::free(object)");

 protected:
  Object() = default;
  ~Object() = default;

 private:
  // Only `create` fills this in, so `Dog dog;` does not compile, and the compiler quotes the name.
  virtual void an_object_cannot_be_a_variable_so_hold_the_pointer_that_create_returns() = 0;
};

namespace detail {

/// Object's new-instance. `init` lays out the instance with its hidden field.
inline Object* new_on_heap(const ClassInfo& type, auto init) {
  struct Storage {
    void* bytes;
    std::align_val_t alignment;
    ~Storage() {
      if (bytes != nullptr) record::deallocate(bytes, alignment);
    }
  } storage{record::allocate(type.with_hidden_field.size, type.alignment), type.alignment};
  if (record::recording()) trace_heap_storage(type);
  Object* object = init(storage.bytes);
  storage.bytes = nullptr;
  return object;
}

/// Object's free-instance. The better `Dynamic` is known, the fewer calls are virtual.
template <class Dynamic>
void free_to_heap(Dynamic& object) {
  const ClassInfo& type = object.class_info();
  void* storage = object.cleanup_instance();
  if (record::recording()) {
    trace_foreign_storage(storage);
    record::hold_back(storage, type.instance_size, type.alignment);
  } else {
    record::deallocate(storage, type.alignment);
  }
}

}  // namespace detail

inline Object* Object::new_instance(const ClassInfo& type) {
  return detail::new_on_heap(type, type.with_hidden_field.init_instance);
}

inline void Object::free_instance() { detail::free_to_heap(*this); }

}  // namespace lifeline

#undef LIFELINE_FORBID
