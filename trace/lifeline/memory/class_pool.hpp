#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <type_traits>

#include "lifeline/memory/pool.hpp"
#include "lifeline/object/class.hpp"

namespace lifeline {

/// Who may create and free the objects of a pooled class.
enum class Threads : std::uint8_t {
  one,  ///< One thread at a time. Nothing is locked.
  any,  ///< Any threads at once. The pool is locked while a slot is taken or given back.
};

namespace detail {

/// A pool whose destructor never runs.
struct LastingPool {
  constexpr LastingPool(std::string_view name, std::size_t size, std::size_t alignment)
      : pool(name, size, alignment, Pool::Role::of_a_class) {}
  LastingPool(const LastingPool&) = delete;
  LastingPool& operator=(const LastingPool&) = delete;
  ~LastingPool() {}  // NOLINT(modernize-use-equals-default): that would be deleted.

  union {
    Pool pool;
  };
};

/// It is made before any static that is defined after this header, and so ends after them all.
inline const struct ClassPoolReport {
  ~ClassPoolReport() { Pool::report_class_pools(); }
} kClassPoolReport;

/// Whether the new-instance and free-instance of `T` are both Object's, or both a Pooled's.
template <class T>
consteval bool only_finds_storage() {
  using Level = std::remove_pointer_t<decltype(level_of(&T::free_instance))>;
  constexpr bool kIsPooled = requires { Level::pool(); };
  return (kIsPooled || std::is_same_v<Level, Object>) &&
         new_instance_level<T>() == kTypeName<Level>;
}

}  // namespace detail

/// The one pool of the class `T`, which opts in through new-instance and free-instance:
///
///     static Object* new_instance(const ClassInfo& type) {
///       return ClassPool<Ticket>::new_instance(type);
///     }
///     void free_instance() override { ClassPool<Ticket>::free_instance(this); }
///
/// A derived class that does not fit a slot lives on the heap. The pool is never destroyed, since
/// any static's destructor may yet free an object. Leaks are reported after the last of those.
template <class T, Threads kThreads = Threads::one>
class ClassPool {
 public:
  ClassPool() = delete;

  [[nodiscard]] static Object* new_instance(const ClassInfo& type) {
    if (!fits(type)) return detail::run_new_instance<Object>(type, record::Cause::inherited, {});
    return in_a_slot(type.init_instance);
  }

  static void free_instance(Object* object) {
    if (!fits(object->class_info())) {
      detail::Inherited<Object>(*object, {}).free_instance();
      return;
    }
    give_back(object->cleanup_instance());
  }

  /// For its figures, and to release its empty chunks. No other thread may be using it meanwhile.
  [[nodiscard]] static Pool& pool() { return lasting_.pool; }

 private:
  static inline constinit detail::LastingPool lasting_{detail::kTypeName<T>, sizeof(T), alignof(T)};

  template <class, class, Threads>
  friend class Pooled;

  static void give_back(void* slot) {
    locked([slot] { pool().deallocate(slot); });
  }

  static Object* in_a_slot(auto init) {
    struct Slot {
      void* bytes;
      ~Slot() {
        if (bytes != nullptr) give_back(bytes);
      }
    } slot{locked([] { return pool().allocate(); })};
    Object* object = init(slot.bytes);
    slot.bytes = nullptr;
    return object;
  }

  static bool fits(const ClassInfo& type) {
    return type.instance_size <= sizeof(T) &&
           static_cast<std::size_t>(type.alignment) <= alignof(T);
  }

  // Not in `locked`, which is a template and would have one for each caller.
  static std::mutex& mutex() {
    static std::mutex only;
    return only;
  }

  static decltype(auto) locked(auto work) {
    if constexpr (kThreads == Threads::any) {
      const std::lock_guard lock(mutex());
      return work();
    } else {
      return work();
    }
  }
};

/// In place of `Class<Self, Parent>`: writes the two overrides that ClassPool needs.
template <class Self, class Parent = Object, Threads kThreads = Threads::one>
class Pooled : public Class<Self, Parent> {  // NOLINT(bugprone-crtp-constructor-accessibility)
  static_assert(
      detail::only_finds_storage<Parent>(),
      "the parent has a new_instance or free_instance of its own, whose work would be lost: "
      "override both yourself, call ClassPool<Self>'s, and do what the parent's do");

 public:
  static Object* new_instance(const ClassInfo& type) {
    return ClassPool<Self, kThreads>::new_instance(type);
  }
  void free_instance() override { ClassPool<Self, kThreads>::free_instance(this); }

  /// For `create`, when recording is compiled out.
  template <std::same_as<Self> T>
    requires detail::InheritsNewInstance<T, Pooled>
  static detail::Instance<T>* new_directly(detail::Internal /*key*/) {
    static_cast<void>(&new_instance);  // Or GCC warns that it is never defined.
    return static_cast<detail::Instance<T>*>(
        ClassPool<Self, kThreads>::in_a_slot([](void* slot) { return detail::init<T>(slot); }));
  }

  /// The same for `free`. `Level` is the class whose free-instance the object has.
  template <std::same_as<Pooled> Level>
  static void free_directly(detail::Instance<Self>& object) {
    ClassPool<Self, kThreads>::give_back(object.cleanup_instance());
  }

  [[nodiscard]] static Pool& pool() { return ClassPool<Self, kThreads>::pool(); }
};

/// The trace calls those overrides the class's own.
template <class Self, class Parent, Threads kThreads>
inline constexpr std::string_view detail::kTypeName<Pooled<Self, Parent, kThreads>> =
    detail::kTypeName<Self>;

}  // namespace lifeline
