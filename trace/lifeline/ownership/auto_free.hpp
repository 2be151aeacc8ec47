#pragma once

#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

#include "lifeline/object/free.hpp"
#include "lifeline/ownership/holder_tracing.hpp"

namespace lifeline {

/// The one owner of an object, which it frees however its scope ends.
///
///     AutoFree rex(Dog::create("Rex"));
///
/// It cannot be copied, because each copy would free the object. `std::move` hands the object over.
/// The object's destructor must not throw.
template <class T>
class AutoFree {
  using Where = record::Where;
  using Parting = detail::Parting;

 public:
  static constexpr record::Link kLink = record::Link::sole_owner;

  AutoFree() = default;
  AutoFree(std::nullptr_t) noexcept {}

  /// `object` may be null.
  explicit AutoFree(T* object, Where where = Where::here()) noexcept : object_(object) {
    if (is_traced()) detail::trace_retain(holding(this), where);
  }

  AutoFree(const AutoFree& each_copy_would_free_the_object_so_move_it_or_use_shared) = delete;

  AutoFree(AutoFree&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {
    if (is_traced()) detail::trace_move(holding(this), &other, false);
  }

  template <class U>
    requires std::convertible_to<U*, T*>
  AutoFree(AutoFree<U>&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {
    if (is_traced()) detail::trace_move(holding(this), &other, false);
  }

  /// Takes the new object before it frees the old one, of which `other` may have been a member.
  AutoFree& operator=(AutoFree other) noexcept {
    std::swap(object_, other.object_);
    if (is_traced()) detail::trace_move(holding(this), &other, true);
    other.free_as(this, object_ != nullptr ? Parting::replaced : Parting::cleared);
    return *this;
  }

  ~AutoFree() {
    if (object_ == nullptr && record::recording()) detail::forget_holder(this);
    free_as(this, Parting::ended);
  }

  template <class... Args>
  [[nodiscard]] static AutoFree make(Args&&... args) {
    return AutoFree(detail::create<std::remove_const_t<T>>({}, std::forward<Args>(args)...), {});
  }

  /// Frees the object now.
  void reset(Where where = Where::here()) noexcept { free_as(this, Parting::cleared, where); }

  /// Gives the object up without freeing it. The caller owns the result.
  [[nodiscard]] T* extract(Where where = Where::here()) noexcept {
    if (is_traced()) detail::trace_let_go(holding(this), Parting::cleared, where);
    return std::exchange(object_, nullptr);
  }

  /// Borrows the object: the result is good for as long as it has an owner.
  [[nodiscard]] T* get() const noexcept { return object_; }

  /// Throws AccessViolation if the pointer is null.
  T* operator->() const {
    if (object_ == nullptr) throw AccessViolation("a null pointer was used");
    return object_;
  }
  T& operator*() const { return *operator->(); }

  explicit operator bool() const noexcept { return object_ != nullptr; }
  bool operator==(std::nullptr_t) const noexcept { return object_ == nullptr; }

 private:
  template <class>
  friend class AutoFree;

  [[nodiscard]] bool is_traced() const { return record::recording() && object_ != nullptr; }

  [[nodiscard]] detail::Holding holding(const void* holder) const {
    return {holder, kLink, record::resident_at(object_).id};
  }

  void free_as(const void* holder, Parting parting, Where where = {}) noexcept {
    if (object_ == nullptr) return;
    if (record::recording()) detail::trace_let_go(holding(holder), parting, where);
    detail::free_object(const_cast<std::remove_const_t<T>*>(std::exchange(object_, nullptr)), where,
                        record::Cause::unique_owner);
  }

  T* object_ = nullptr;
};

}  // namespace lifeline
