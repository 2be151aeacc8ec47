// Storage straight from the operating system, past malloc.
#pragma once

#include <cstddef>
#include <memory_resource>

namespace lifeline::detail {

std::size_t page_size() noexcept;

constexpr std::size_t round_up(std::size_t size, std::size_t multiple) {
  return (size + multiple - 1) / multiple * multiple;
}

/// Room for slots in storage from a memory resource. It does not give that back by itself.
class SlotChunk {
 public:
  /// With no `source`, it takes the fewest pages that hold `least` slots, and all of them count.
  /// Throws std::bad_alloc.
  SlotChunk(std::pmr::memory_resource* source, std::size_t slot_size, std::size_t alignment,
            std::size_t least);

  void give_back() const noexcept;

  [[nodiscard]] std::byte* first() const { return first_; }
  [[nodiscard]] std::size_t slots() const { return slots_; }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  std::pmr::memory_resource* source_ = nullptr;
  void* storage_ = nullptr;
  std::size_t size_ = 0;
  std::size_t alignment_ = 0;
  std::byte* first_ = nullptr;
  std::size_t slots_ = 0;
};

}  // namespace lifeline::detail
