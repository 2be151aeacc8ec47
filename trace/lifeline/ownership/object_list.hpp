#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <stdexcept>
#include <string>

#include "lifeline/object/class.hpp"
#include "lifeline/object/free.hpp"
#include "lifeline/ownership/holder_tracing.hpp"

namespace lifeline {

enum class Owns : std::uint8_t { objects, nothing };

/// A list that either owns its objects or borrows them: Pascal's TObjectList. One that owns frees
/// an object when that is removed, and all of them, first to last, when it is itself freed.
///
///     auto* shelf = ObjectList<Book>::create(Owns::objects);
///     shelf->add(Book::create());
///
/// A trace calls the items `item1`, `item2` and so on, in the order in which they were added.
template <class T>
class ObjectList : public Class<ObjectList<T>> {
  using Where = record::Where;

 public:
  void do_create(Owns owns = Owns::objects) { owns_ = owns; }
  void do_destroy() override { clear({}); }

  [[nodiscard]] bool owns_objects() const noexcept { return owns_ == Owns::objects; }

  /// Returns `object`, which may be null. If the list cannot grow, the object is still the
  /// caller's.
  T* add(T* object, Where where = Where::here()) {
    items_.push_back({object, ++added_});
    if (record::recording()) detail::trace_retain(holding(size() - 1), where);
    return object;
  }

  /// Takes `object` out, and frees it if the list owns it. Returns whether it was there.
  bool remove(const T* object, Where where = Where::here()) {
    const std::size_t index = index_of(object);
    if (index == size()) return false;
    drop(index, where);
    return true;
  }

  /// Takes `object` out without freeing it, and returns it. Null if it was not there.
  T* extract(const T* object, Where where = Where::here()) {
    const std::size_t index = index_of(object);
    return index == size() ? nullptr : take_out(index, where);
  }

  /// Each object has left the list by the time that its destructor runs.
  void clear(Where where = Where::here()) {
    while (size() > 0) drop(0, where);
  }

  /// Throws std::out_of_range.
  [[nodiscard]] T* at(std::size_t index) const {
    if (index < size()) return items_[index].object;
    throw std::out_of_range("a list of " + std::to_string(size()) + " objects has no index " +
                            std::to_string(index));
  }

  [[nodiscard]] std::size_t size() const noexcept { return items_.size(); }

  /// For `for (Book* book : *shelf)`.
  [[nodiscard]] auto begin() const noexcept { return items_.begin(); }
  [[nodiscard]] auto end() const noexcept { return items_.end(); }

 private:
  struct Item {
    T* object;
    std::size_t number;

    operator T*() const { return object; }
    T* operator->() const { return object; }
  };

  [[nodiscard]] std::size_t index_of(const T* object) const {
    return static_cast<std::size_t>(std::ranges::find(items_, object, &Item::object) - begin());
  }

  [[nodiscard]] detail::Holding holding(std::size_t index) const {
    return {this, owns_objects() ? record::Link::sole_owner : record::Link::pointer,
            record::resident_at(at(index)).id, items_[index].number};
  }

  T* take_out(std::size_t index, Where where) {
    if (record::recording()) detail::trace_let_go(holding(index), detail::Parting::ended, where);
    T* object = at(index);
    // The vacated bytes must not go on leading to it, or it would pass for held when it leaks.
    items_[index].object = nullptr;
    items_.erase(begin() + static_cast<std::ptrdiff_t>(index));
    return object;
  }

  void drop(std::size_t index, Where where) {
    T* object = take_out(index, where);
    if (object != nullptr && owns_objects()) {
      detail::free_object(object, where, record::Cause::unique_owner);
    }
  }

  Owns owns_ = Owns::objects;
  std::deque<Item> items_;
  std::size_t added_ = 0;
};

template <class T>
inline constexpr std::string_view detail::kTypeName<ObjectList<T>> =
    detail::library_name<ObjectList<T>>();

}  // namespace lifeline
