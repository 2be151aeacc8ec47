#pragma once

#include <concepts>
#include <cstddef>
#include <utility>

#include "lifeline/ownership/shared.hpp"

namespace lifeline {

/// Watches an object that Shared pointers own, without keeping it alive or keeping its storage.
///
///     Weak<Dog> watcher = rex;
///     if (Shared<Dog> dog = watcher.lock()) dog->bark();
template <class T, class Count = CountHidden>
class Weak {
  static_assert(Count::kLink == record::Link::counted, "a Weak watches what a Shared owns");
  using Where = record::Where;
  using Parting = detail::Parting;

 public:
  static constexpr record::Link kLink = record::Link::weak;

  Weak() = default;
  Weak(std::nullptr_t) noexcept {}

  template <class U>
    requires std::convertible_to<U*, T*>
  Weak(const Shared<U, Count>& owner, Where where = Where::here())
      : object_(owner.object_), count_(owner.count_) {
    if (object_ == nullptr || owner.is_dangling()) return;
    anchor_ =
        detail::anchor_to(owner.word(), record::recording() ? record::resident_at(object_).id : 0);
    if (is_traced()) detail::trace_retain(holding(this), where);
  }

  Weak(const Weak& other, Where where = Where::here()) noexcept
      : object_(other.object_), count_(other.count_), anchor_(other.anchor_) {
    if (anchor_ != nullptr) detail::share_anchor(*anchor_);
    if (is_traced()) detail::trace_retain(holding(this), where);
  }

  Weak(Weak&& other) noexcept
      : object_(std::exchange(other.object_, nullptr)),
        count_(other.count_),
        anchor_(std::exchange(other.anchor_, nullptr)) {
    if (is_traced()) detail::trace_move(holding(this), &other, false);
  }

  Weak& operator=(Weak other) noexcept {
    std::swap(object_, other.object_);
    std::swap(count_, other.count_);
    std::swap(anchor_, other.anchor_);
    if (is_traced()) detail::trace_move(holding(this), &other, true);
    other.let_go(this, anchor_ != nullptr ? Parting::replaced : Parting::cleared);
    return *this;
  }

  ~Weak() {
    if (anchor_ == nullptr && record::recording()) detail::forget_holder(this);
    let_go(this, Parting::ended);
  }

  void reset(Where where = Where::here()) noexcept { let_go(this, Parting::cleared, where); }

  /// A new owner of the object, or null if its last owner has let go. Another thread may be doing
  /// that at this very moment: the result is then either null, or keeps the object alive.
  [[nodiscard]] Shared<T, Count> lock(Where where = Where::here()) const noexcept {
    Shared<T, Count> owner;
    if (anchor_ != nullptr && !count_for(owner, where)) owner.object_ = nullptr;
    return owner;
  }

  /// A "no" may be out of date at once, if other threads own the object. Lock it to be sure.
  [[nodiscard]] bool expired() const noexcept {
    if (anchor_ == nullptr) return true;
    const auto pinned = detail::pin(*anchor_);
    if (!pinned || (record::recording() && record::resident_at(object_).dead)) return true;
    return detail::tally_of(count_.word(*object_)).count() == 0;
  }

 private:
  [[nodiscard]] bool is_traced() const { return record::recording() && anchor_ != nullptr; }

  [[nodiscard]] detail::Holding holding(const void* holder) const {
    return {holder, kLink, detail::id_of(*anchor_)};
  }

  /// Points `owner` at the object, and returns whether it has got its count.
  bool count_for(Shared<T, Count>& owner, Where where) const {
    owner.object_ = object_;
    owner.count_ = count_;
    const auto pinned = detail::pin(*anchor_);
    if (record::recording()) {
      return detail::trace_lock(holding(this),
                                pinned ? owner.counted_holding(&owner) : holding(nullptr), where);
    }
    return pinned && detail::count_up_if_alive(owner.word()).count() > 0;
  }

  void let_go(const void* holder, Parting parting, Where where = {}) noexcept {
    if (is_traced()) detail::trace_let_go(holding(holder), parting, where);
    object_ = nullptr;
    if (anchor_ != nullptr) detail::drop_anchor(*std::exchange(anchor_, nullptr));
  }

  T* object_ = nullptr;
  [[no_unique_address]] Count count_ = {};
  detail::Anchor* anchor_ = nullptr;
};

}  // namespace lifeline
