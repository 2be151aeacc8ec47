#pragma once

#include <new>
#include <type_traits>
#include <utility>

#include "lifeline/memory/pool.hpp"
#include "lifeline/object/record.hpp"

namespace lifeline {

namespace detail {

template <class T>
inline constexpr std::string_view kValueName = kTypeName<T>;
template <class T>
inline constexpr std::string_view kValueName<Record<T>> = kTypeName<T>;

}  // namespace detail

/// A pool of plain structs, or of `Record`s. One thread at a time may use it.
///
///     RecordPool<Seat> seats;
///     Seat* seat = seats.make();
///     seats.free(seat);
template <class T>
class RecordPool {
  static_assert(!std::is_base_of_v<Object, T>, "for a traceable class, use Pooled or ClassPool");

 public:
  /// With no arguments, a struct that has no constructor is zeroed: a slot is never clean. If
  /// making it throws, the slot goes back.
  template <class... Args>
  [[nodiscard]] T* make(Args&&... args) {
    void* slot = pool_.allocate();
    T* value = nullptr;
    record::on_exception(
        [&] {
          if constexpr (std::is_aggregate_v<T> && sizeof...(Args) > 0) {
            value = ::new (slot) T{std::forward<Args>(args)...};
          } else {
            value = ::new (slot) T(std::forward<Args>(args)...);
          }
        },
        [&] { pool_.deallocate(slot); });
    if (record::recording()) record::note_record(slot, sizeof(T));
    return value;
  }

  /// `value` is null, or came from this pool's `make`.
  void free(T* value) noexcept {
    if (value == nullptr) return;
    if (record::recording()) record::note_record(value, 0);
    value->~T();
    pool_.deallocate(value);
  }

  [[nodiscard]] Pool& pool() { return pool_; }

 private:
  Pool pool_{detail::kValueName<T>, sizeof(T), alignof(T)};
};

}  // namespace lifeline
