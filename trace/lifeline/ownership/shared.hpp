#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "lifeline/object/free.hpp"
#include "lifeline/ownership/designs.hpp"
#include "lifeline/ownership/holder_tracing.hpp"
#include "lifeline/ownership/weak_table.hpp"

namespace lifeline {

template <class T, class Count>
class Weak;

/// One of several owners of an object. The last one to let go frees it.
///
///     Shared<Dog> rex = Shared<Dog>::make("Rex");
///     Shared<Dog> same = rex;
///
/// `Count` says where the count is: `CountInBase`, `CountBeside` or `CountHidden`. Any threads may
/// copy and drop pointers to one object, but one pointer is no safer to change from two threads
/// than an int. The object's destructor must not throw.
template <class T, class Count = CountHidden>
class Shared {
  using Where = record::Where;
  using Parting = detail::Parting;

 public:
  static constexpr record::Link kLink = Count::kLink;

  Shared() = default;
  Shared(std::nullptr_t) noexcept {}

  /// Becomes an owner of `object`, which may be null. As in Pascal, an interface reference does so
  /// without being asked. After NoHiddenField the object is still the caller's.
  template <class U>
    requires std::convertible_to<U*, T*>
  explicit(kLink != record::Link::counted_interface) Shared(U* object, Where where = Where::here())
      : object_(object) {
    if (object_ == nullptr) return;
    if (!is_dangling()) count_.start(*object_);
    retain(where, !Count::kIsInObject);
  }

  Shared(const Shared& other, Where where = Where::here()) noexcept
      : object_(other.object_), count_(other.count_) {
    if (object_ != nullptr) retain(where);
  }

  template <class U>
    requires std::convertible_to<U*, T*>
  Shared(const Shared<U, Count>& other, Where where = Where::here()) noexcept
      : object_(other.object_), count_(other.count_) {
    if (object_ != nullptr) retain(where);
  }

  Shared(Shared&& other) noexcept { take_from(other); }

  template <class U>
    requires std::convertible_to<U*, T*>
  Shared(Shared<U, Count>&& other) noexcept {
    take_from(other);
  }

  /// The new object is retained, by the copy, before the old one is released. So it is safe to
  /// assign a pointer to itself, or from a member of the object that it is about to let go of.
  Shared& operator=(Shared other) noexcept {
    std::swap(object_, other.object_);
    std::swap(count_, other.count_);
    if (record::recording() && object_ != nullptr) detail::trace_move(holding(this), &other, true);
    if (other.object_ != nullptr) {
      other.release(this, object_ != nullptr ? Parting::replaced : Parting::cleared);
    }
    return *this;
  }

  ~Shared() {
    if (object_ != nullptr) {
      release(this, Parting::ended);
    } else if (record::recording()) {
      detail::forget_holder(this);
    }
  }

  /// Creates the object too, so that no raw pointer to it is left about.
  template <class... Args>
  [[nodiscard]] static Shared make(Args&&... args) {
    auto* object = detail::create<std::remove_const_t<T>>({}, std::forward<Args>(args)...);
    if constexpr (std::same_as<Count, CountHidden>) {
      record::on_exception([&] { Count::start(*object); }, [&] { lifeline::free(object, {}); });
    }
    return Shared(object, {});
  }

  void reset(Where where = Where::here()) noexcept {
    if (object_ != nullptr) release(this, Parting::cleared, where);
  }

  /// Borrows the object: the result is good for as long as it has an owner.
  [[nodiscard]] T* get() const noexcept { return object_; }

  /// Throws AccessViolation if the pointer is null.
  T* operator->() const {
    if (object_ == nullptr) throw AccessViolation("a null pointer was used");
    return object_;
  }
  T& operator*() const { return *operator->(); }

  /// Zero for a null pointer. Other threads may have changed it by the time it is read.
  [[nodiscard]] std::intptr_t count() const noexcept {
    return object_ == nullptr || is_dangling() ? 0 : detail::tally_of(word()).count();
  }

  explicit operator bool() const noexcept { return object_ != nullptr; }
  bool operator==(std::nullptr_t) const noexcept { return object_ == nullptr; }
  template <class U>
  bool operator==(const Shared<U, Count>& other) const noexcept {
    return object_ == other.object_;
  }

 private:
  template <class, class>
  friend class Shared;
  template <class, class>
  friend class Weak;

  [[nodiscard]] detail::CountWord& word() const { return count_.word(*object_); }

  /// While recording, a count in an object that is gone is left alone, and the trace says so.
  [[nodiscard]] bool is_dangling() const {
    return Count::kIsInObject && record::recording() && record::resident_at(object_).dead;
  }

  [[nodiscard]] detail::Holding holding(const void* holder) const {
    return {holder, kLink, record::resident_at(object_).id};
  }

  [[nodiscard]] detail::Holding counted_holding(const void* holder) const {
    detail::Holding counted = holding(holder);
    counted.is_dangling = is_dangling();
    if (!counted.is_dangling) counted.word = &word();
    return counted;
  }

  void retain(Where where, bool is_new_count = false) noexcept {
    if (record::recording()) {
      detail::trace_retain(counted_holding(this), where, is_new_count);
    } else {
      detail::count_up(word());
    }
  }

  template <class U>
  void take_from(Shared<U, Count>& other) noexcept {
    object_ = std::exchange(other.object_, nullptr);
    count_ = other.count_;
    if (record::recording() && object_ != nullptr) detail::trace_move(holding(this), &other, false);
  }

  /// Leaves this null before the object's destructor runs, which may well destroy this pointer.
  void release(const void* holder, Parting parting, Where where = {}) noexcept {
    const bool was_last = record::recording()
                              ? detail::trace_let_go(counted_holding(holder), parting, where)
                              : detail::count_down(word()).has_run_out();
    T* object = std::exchange(object_, nullptr);
    if (was_last) free_unowned(*object, count_, where);
  }

  [[gnu::noinline]] static void free_unowned(T& object, Count count, Where where) noexcept {
    detail::CountWord& word = count.word(object);
    LIFELINE_HAPPENS_AFTER(&word);
    const detail::Tally last{word.fetch_or(detail::Tally::kDying, std::memory_order_relaxed)};
    if (last.is_watched()) detail::cut_anchor(word);
    detail::free_object(const_cast<Object*>(Count::whole(&object)), where,
                        record::Cause::count_zero);
    count.finish();
  }

  T* object_ = nullptr;
  [[no_unique_address]] Count count_ = {};
};

}  // namespace lifeline
