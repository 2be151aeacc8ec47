#pragma once

#include <cstddef>
#include <iterator>
#include <new>
#include <type_traits>
#include <utility>

#include "lifeline/memory/placement.hpp"
#include "lifeline/memory/pool.hpp"

namespace lifeline {

/// A doubly linked list that owns its objects. Each lies in its node, just after the two links, and
/// the nodes come from the list's own pool. An object never moves, so a reference or an iterator
/// lasts until its own object is erased. One thread at a time may use a list.
///
///     NodeList<Song> songs;
///     songs.emplace_back("Blue");
///     for (Song& song : songs) song.play();
template <class T>
class NodeList {
  struct Links {
    Links* previous;
    Links* next;
  };
  struct Node : Links {
    Bytes<sizeof(T), alignof(T)> bytes;
  };

  template <class Value>
  class Iterator {
   public:
    // NOLINTBEGIN(readability-identifier-naming): the standard library's names.
    using iterator_category = std::bidirectional_iterator_tag;
    using value_type = T;
    using difference_type = std::ptrdiff_t;
    using pointer = Value*;
    using reference = Value&;
    // NOLINTEND(readability-identifier-naming)

    Iterator() = default;
    explicit Iterator(Links* links) : links_(links) {}
    operator Iterator<const T>() const { return Iterator<const T>(links_); }

    Value& operator*() const { return *place_in(links_).get(); }
    Value* operator->() const { return place_in(links_).get(); }
    bool operator==(const Iterator&) const = default;

    Iterator& operator++() { return *this = Iterator(links_->next); }
    Iterator& operator--() { return *this = Iterator(links_->previous); }
    Iterator operator++(int) { return std::exchange(*this, Iterator(links_->next)); }
    Iterator operator--(int) { return std::exchange(*this, Iterator(links_->previous)); }

   private:
    friend NodeList;
    Links* links_ = nullptr;
  };

 public:
  // NOLINTBEGIN(readability-identifier-naming): the standard library's names.
  using value_type = T;
  using iterator = Iterator<T>;
  using const_iterator = Iterator<const T>;
  // NOLINTEND(readability-identifier-naming)

  NodeList() = default;
  NodeList(NodeList&& other) noexcept { swap(other); }
  NodeList& operator=(NodeList&& other) noexcept {
    NodeList(std::move(other)).swap(*this);
    return *this;
  }
  ~NodeList() { clear(); }

  void swap(NodeList& other) noexcept {
    pool_.swap(other.pool_);
    std::swap(size_, other.size_);
    std::swap(ends_, other.ends_);
    close_ring();
    other.close_ring();
  }

  /// Creates an object in a new node before `position`. If that throws, the list is as it was.
  template <class... Args>
  iterator emplace(const_iterator position, Args&&... args) {
    Node* node = ::new (pool_.allocate()) Node;
    NodeGuard unless_made{pool_, node};
    place_in(node).create(std::forward<Args>(args)...);
    unless_made.node = nullptr;
    node->next = position.links_;
    node->previous = node->next->previous;
    node->previous->next = node->next->previous = node;
    ++size_;
    return iterator(node);
  }

  template <class... Args>
  T& emplace_back(Args&&... args) {
    return *emplace(end(), std::forward<Args>(args)...);
  }

  template <class... Args>
  T& emplace_front(Args&&... args) {
    return *emplace(begin(), std::forward<Args>(args)...);
  }

  /// Takes the node out, frees its object and returns the next. If a hook or the destructor throws,
  /// the object's remaining steps do not run, but the list is sound without it.
  iterator erase(const_iterator position) {
    auto* node = static_cast<Node*>(position.links_);
    Links* next = node->next;
    node->previous->next = next;
    next->previous = node->previous;
    --size_;
    const NodeGuard afterwards{pool_, node};
    place_in(node).free(record::Cause::owner);
    return iterator(next);
  }

  void pop_front() { erase(begin()); }
  void pop_back() { erase(std::prev(end())); }

  /// Frees the objects, first to last. The nodes stay in the pool for the next ones.
  void clear() {
    while (!empty()) pop_front();
  }

  /// Gives back the chunks in which no node is in use.
  void shrink_to_fit() noexcept { pool_.release_empty_chunks(); }

  [[nodiscard]] iterator begin() { return iterator(ends_.next); }
  [[nodiscard]] iterator end() { return iterator(&ends_); }
  [[nodiscard]] const_iterator begin() const { return const_cast<NodeList*>(this)->begin(); }
  [[nodiscard]] const_iterator end() const { return const_cast<NodeList*>(this)->end(); }
  [[nodiscard]] T& front() { return *begin(); }
  [[nodiscard]] T& back() { return *std::prev(end()); }
  [[nodiscard]] const T& front() const { return *begin(); }
  [[nodiscard]] const T& back() const { return *std::prev(end()); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] const Pool& pool() const { return pool_; }

 private:
  struct NodeGuard {
    Pool& pool;
    Node* node;
    ~NodeGuard() {
      if (node == nullptr) return;
      detail::abandon(&node->bytes, record::Cause::storage_end, {});
      pool.deallocate(node);
    }
  };

  static Place<T> place_in(Links* links) { return place<T>(static_cast<Node*>(links)->bytes, {}); }

  void close_ring() noexcept {
    if (empty()) ends_ = {&ends_, &ends_};
    ends_.next->previous = ends_.previous->next = &ends_;
  }

  Pool pool_{detail::kTypeName<T>, sizeof(Node), alignof(Node), Pool::Role::of_a_list};
  Links ends_{&ends_, &ends_};  ///< Before the first node, and after the last.
  std::size_t size_ = 0;
};

}  // namespace lifeline
