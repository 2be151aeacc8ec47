// Safe placement: an object in storage that the caller provides, with the whole life cycle but for
// new-instance and free-instance. It stays right whatever hooks and fields the class gains.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>

#include "lifeline/memory/tracing.hpp"
#include "lifeline/object/free.hpp"

namespace lifeline {

namespace detail {

template <class T>
Instance<T>& instance_at(void* storage) {
  return *std::launder(static_cast<Instance<T>*>(storage));
}

/// Records that the object in `storage`, if there is one, is lost to another or with its storage.
inline void abandon(const void* storage, Cause cause, Where where) {
  if (record::recording()) trace_abandoned(storage, cause, where);
}

}  // namespace detail

/// Raw storage for `place`.
template <std::size_t kSize, std::size_t kAlignment = alignof(std::max_align_t)>
struct alignas(kAlignment) Bytes {
  std::array<std::byte, kSize> bytes;
};

/// Some storage, seen as the place of a `T`. It owns neither the storage nor the object.
template <class T>
class Place {
  static_assert(detail::check_creatable<T>());
  using Cause = record::Cause;

 public:
  /// Checks nothing; `place` and `place_at` do.
  Place(void* storage, record::Where where) : storage_(storage), where_(where) {}

  /// Init, the constructor and after-construction. If one of the last two throws, the destructor
  /// and cleanup run before the exception leaves here, and the place is empty again.
  template <class... Args>
  T* create(Args&&... args) const {  // NOLINT(modernize-use-nodiscard): `get` finds it again.
    detail::abandon(storage_, Cause::overwritten, where_);
    if (record::recording()) {
      init_and_record();
    } else {
      detail::init<T>(storage_);
    }
    auto& object = detail::instance_at<T>(storage_);
    // An interfaced object's after-construction drops a count that new-instance would have taken.
    if constexpr (requires { T::with_first_count(&object); }) T::with_first_count(&object);
    detail::construct<T>(object, TakeApart{}, Cause::create, where_, std::forward<Args>(args)...);
    return &object;
  }

  /// Between `create` and `free` only.
  [[nodiscard]] T* get() const { return &detail::instance_at<T>(storage_); }

  /// Before-destruction, the destructor and cleanup. Never give a placed object to
  /// `lifeline::free`, which would hand its storage to the heap.
  void free(Cause cause = Cause::free) const {
    if (record::recording() && detail::is_freed_in_vain(storage_, where_)) return;
    auto& object = detail::instance_at<T>(storage_);
    detail::run_before_destruction(object, cause, where_);
    TakeApart{}(object, cause, where_);
  }

 private:
  struct TakeApart {
    void operator()(detail::Instance<T>& object, Cause cause, record::Where where) const {
      detail::run_destructor(object, cause, where);
      object.cleanup_instance();
    }
  };

  void init_and_record() const {
    detail::Expected expected;
    expected.announce(class_of<T>(), record::Placing::safe, where_);
    record::on_exception([this] { detail::init<T>(storage_); },
                         [this] { record::mark_dead(storage_); });
  }

  void* storage_;
  record::Where where_;
};

/// The place of a `T` in `storage`, whose size and alignment are checked by the compiler:
///
///     Bytes<64> room;
///     Dog* dog = place<Dog>(room).create("Rex");
///     place<Dog>(room).free();
template <class T, class Room>
[[nodiscard]] Place<T> place(Room& storage, record::Where where = record::Where::here()) {
  static_assert(std::is_trivially_copyable_v<Room> && !std::is_pointer_v<Room>,
                "place() takes raw storage, such as Bytes<64>; for an address, use place_at()");
  static_assert(sizeof(Room) >= sizeof(T),
                "the storage is too small for an instance of this class");
  static_assert(alignof(Room) >= alignof(T),
                "the storage's type is not aligned for this class: use Bytes<size, alignment>");
  return {std::addressof(storage), where};
}

/// The same at any address. Throws std::invalid_argument unless a `T` fits the `size` bytes there.
template <class T>
[[nodiscard]] Place<T> place_at(void* address, std::size_t size,
                                record::Where where = record::Where::here()) {
  const auto refuse = [](const std::string& need) {
    throw std::invalid_argument(std::string(detail::kTypeName<T>) + " needs " + need);
  };
  if (address == nullptr) refuse("storage, not null");
  if (size < sizeof(T))
    refuse(std::to_string(sizeof(T)) + " bytes, and has " + std::to_string(size));
  if (reinterpret_cast<std::uintptr_t>(address) % alignof(T) != 0) {
    refuse("an address that is a multiple of " + std::to_string(alignof(T)));
  }
  return {address, where};
}

/// Room for exactly one `T`, at a time. The manual form: whoever creates the object frees it.
///
///     Storage<Dog> kennel;
///     Dog* dog = kennel.create("Rex");
///     try_finally([&] { dog->bark(); }, [&] { kennel.free(); });
template <class T>
class Storage {
 public:
  Storage() = default;
  Storage(const Storage&) = delete;
  Storage& operator=(const Storage&) = delete;
  ~Storage() { detail::abandon(&bytes_, record::Cause::storage_end, {}); }

  template <class... Args>
  T* create(Args&&... args) {
    return place<T>(bytes_, {}).create(std::forward<Args>(args)...);
  }
  [[nodiscard]] T* get() { return place<T>(bytes_).get(); }
  void free(record::Where where = record::Where::here()) { place<T>(bytes_, where).free(); }

 private:
  Bytes<sizeof(T), alignof(T)> bytes_;
};

/// An object that lives in a variable, and is freed at the end of its scope, exception or not. As
/// in any C++ destructor, a throw from its last steps ends the program.
///
///     Local<Dog> dog("Rex");
///     dog->bark();
template <class T>
class Local {
 public:
  template <class... Args>
  explicit Local(Args&&... args) {
    place<T>(bytes_, {}).create(std::forward<Args>(args)...);
  }
  Local(const Local&) = delete;
  Local& operator=(const Local&) = delete;
  ~Local() { place<T>(bytes_, {}).free(record::Cause::storage_end); }

  [[nodiscard]] T* get() { return place<T>(bytes_).get(); }
  [[nodiscard]] const T* get() const { return const_cast<Local*>(this)->get(); }
  T* operator->() { return get(); }
  const T* operator->() const { return get(); }
  T& operator*() { return *get(); }
  const T& operator*() const { return *get(); }

 private:
  Bytes<sizeof(T), alignof(T)> bytes_;
};

}  // namespace lifeline
