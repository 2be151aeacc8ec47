#pragma once

#include <cstddef>
#include <memory_resource>
#include <new>
#include <stdexcept>
#include <string>
#include <vector>

#include "lifeline/memory/pages.hpp"
#include "lifeline/record/store_trace.hpp"

namespace lifeline {

/// A FirstFitHeap has no run of free units that is long enough.
class NoRoom : public std::bad_alloc {
 public:
  // NOLINTNEXTLINE(bugprone-throw-keyword-missing): it only holds the text.
  explicit NoRoom(const std::string& message) : message_(message) {}
  [[nodiscard]] const char* what() const noexcept override { return message_.what(); }

 private:
  std::runtime_error message_;  // Copying it cannot throw.
};

/// A heap of a fixed number of units, small enough to watch as it fragments. `allocate(bytes)`
/// takes the first run of free units that is long enough, or throws NoRoom. `deallocate(storage,
/// bytes)` frees it. Nothing ever moves. One thread at a time may use a heap.
class FirstFitHeap : public std::pmr::memory_resource {
 public:
  /// Throws std::invalid_argument unless there is a unit, and its size is a power of two from 16.
  explicit FirstFitHeap(std::size_t units, std::size_t unit_size = 16,
                        record::Where where = record::Where::here());
  FirstFitHeap(const FirstFitHeap&) = delete;
  FirstFitHeap& operator=(const FirstFitHeap&) = delete;

  /// If units are still in use, they are left in place.
  ~FirstFitHeap() override;

  /// Frees what `allocate` returned, whatever its size. Throws std::invalid_argument for anything
  /// else.
  void free(void* storage);

  [[nodiscard]] std::size_t free_units() const;
  [[nodiscard]] std::size_t longest_free_run() const;

 private:
  void* do_allocate(std::size_t size, std::size_t alignment) override;
  void do_deallocate(void* storage, std::size_t /*size*/, std::size_t /*alignment*/) override {
    free(storage);
  }
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  std::size_t unit_size_;
  std::vector<std::size_t> lengths_;  ///< At the first unit of each allocation; otherwise zero.
  detail::SlotChunk storage_;
  record::StoreTrace trace_;
};

}  // namespace lifeline
