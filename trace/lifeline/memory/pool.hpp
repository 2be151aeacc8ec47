#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <new>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "lifeline/memory/pages.hpp"
#include "lifeline/memory/poison.hpp"
#include "lifeline/record/recorder.hpp"
#include "lifeline/record/store_trace.hpp"

namespace lifeline {

/// Hands out slots of one size, from chunks of whole pages that it gets from the operating system.
/// The free slots form a stack that is kept in the slots themselves, so the one that was given back
/// last is handed out next, and a slot in use costs nothing beyond its size.
///
/// A pool has no lock: one thread at a time may use it.
class Pool {
 public:
  enum class Role : std::uint8_t { plain, of_a_class, of_a_list };

  /// `name` is for the leak report and the trace, and lives as long as the pool. Nothing is
  /// allocated yet. Throws std::invalid_argument unless `alignment` is a power of two, and both it
  /// and `size` are far below the size of the address space.
  constexpr Pool(std::string_view name, std::size_t size,
                 std::size_t alignment = alignof(std::max_align_t), Role role = Role::plain)
      : alignment_(checked_alignment(size, alignment)),
        slot_size_(detail::round_up(std::max(size, sizeof(FreeSlot)), alignment_)),
        awaits_listing_(role == Role::of_a_class),
        trace_(role == Role::of_a_list ? record::StoreKind::list : record::StoreKind::pool, name,
               slot_size_) {}
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  /// If slots are still in use it reports them, and leaves their chunks in place.
  ~Pool();

  /// Exchanges all chunks and slots. No slot moves. Not for the pool of a class.
  void swap(Pool& other) noexcept;

  /// From now on, chunks of `slots` slots come from `source`, which must outlive them.
  void draw_on(std::pmr::memory_resource& source, std::size_t slots);

  /// A slot with garbage in it. Throws std::bad_alloc, and is then unchanged.
  [[nodiscard]] void* allocate() {
    if (free_.top == nullptr) [[unlikely]]
      grow();
    FreeSlot* slot = free_.top;
    detail::unpoison(slot, slot_size_);
    free_.top = free_.second;
    free_.second = slot->two_below;
    if (record::recording()) trace_.take(slot);
    return slot;
  }

  /// `slot` came from this pool's `allocate`, and has not been given back since.
  void deallocate(void* slot) noexcept {
    if (record::recording() && !trace_.give(slot)) return;
    push(slot);
  }

  /// Gives back each chunk that has no slot in use, and returns how many there were.
  std::size_t release_empty_chunks() noexcept;

  /// Writes a line to stderr if any slot is in use, and returns how many are.
  std::size_t report_leaks() const noexcept;  // NOLINT(modernize-use-nodiscard)

  /// The same for the pool of every class.
  static void report_class_pools() noexcept;

  /// It counts the free stack, so that `allocate` and `deallocate` need not count anything.
  [[nodiscard]] std::size_t in_use() const noexcept;

  [[nodiscard]] std::size_t slot_size() const { return slot_size_; }
  [[nodiscard]] std::size_t alignment() const { return alignment_; }
  [[nodiscard]] std::size_t chunks() const { return chunks_.size(); }
  [[nodiscard]] std::size_t capacity() const noexcept;

  /// All that the pool holds: its chunks, and its list of them.
  [[nodiscard]] std::size_t bytes() const noexcept;

 private:
  struct FreeSlot {
    FreeSlot* two_below;
  };

  /// Each slot leads to the one after the next, so a run of requests follows two chains of pointers
  /// at once and waits for memory half as long.
  struct FreeStack {
    FreeSlot* top = nullptr;
    void* gap =
        nullptr;  ///< Side by side, GCC moves the two as a vector, which is four times slower.
    FreeSlot* second = nullptr;

    /// Of a copy, to walk the stack: the slot is left as it is.
    FreeSlot* pop() noexcept;
  };

  struct Chunk {
    detail::SlotChunk storage;
    std::size_t number;
    std::size_t free = 0;  ///< Only while empty chunks are looked for.
  };

  static constexpr std::size_t checked_alignment(std::size_t size, std::size_t alignment) {
    if (!std::has_single_bit(alignment))
      throw std::invalid_argument("a pool's alignment has to be a power of two");
    if (std::max(size, alignment) > SIZE_MAX / 256)
      throw std::invalid_argument("a pool's slots cannot be that large");
    return std::max(alignment, alignof(FreeSlot));
  }

  void push(void* slot) noexcept {
    auto* pushed = ::new (slot) FreeSlot{free_.second};
    free_.second = free_.top;
    free_.top = pushed;
    detail::poison(slot, slot_size_);
  }

  void grow();

  FreeStack free_;
  std::size_t alignment_;
  std::size_t slot_size_;
  std::vector<Chunk> chunks_;
  std::pmr::memory_resource* source_ = nullptr;
  std::size_t slots_from_source_ = 0;
  bool awaits_listing_;  ///< A class's pool joins the list for the report with its first chunk.
  Pool* next_class_pool_ = nullptr;
  record::StoreTrace trace_;
};

}  // namespace lifeline
