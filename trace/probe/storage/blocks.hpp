// The program's heap: what it has from malloc and operator new, with forbidden bytes on either
// side. Thread-safe: no other lock is taken while this one's is held. Call it only while Busy.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "probe/storage/ending.hpp"

namespace lifeline::probe {

struct Object;

struct Block {
  enum class Kind : std::uint8_t { single, array, malloc, exception };

  Extent extent;
  Kind kind = Kind::single;
  bool is_watched = false;   ///< The trace has had an object in it.
  bool is_freed = false;     ///< It is only being held back.
  std::uint32_t margin = 0;  ///< The forbidden bytes ahead of it.
  Site site = {};
  const char* allocator = nullptr;  ///< The C function that the user's code has called for it.
  const Type* user = nullptr;  ///< The container or smart pointer that the library took it for.
  Object* object = nullptr;    ///< The one whose new-instance allocated it.
};

/// Takes storage for `block.extent.size` bytes, and returns its address, or zero.
Address allocate_block(Block block, std::size_t alignment, bool is_zeroed);

/// Resizes it as the C library would, with nothing held back. Returns its address, or zero.
Address resize_block(Block block, std::size_t size);

/// Stores what has been learnt about a block.
void update_block(const Block& block);

std::optional<Block> block_around(Address address);

/// The last block that starts at or below `address`, and the first one above it.
std::optional<Block> block_below(Address address);
std::optional<Block> block_above(Address address);

/// Whether `address` is in the block or in its margins.
bool is_near(const Block& block, Address address);

/// Those that have not been freed.
std::vector<Block> live_blocks();

/// A copy of the bytes, if they lie in a block that has not been freed.
std::optional<std::string> read_from_heap(Extent extent);

/// Forbids a freed block, and keeps it from being reused until 64 MB more have been freed, so that
/// a stale pointer still leads to what it was meant for.
void hold_back(Address start, const Ending& ending);

/// How the held-back block at `start` was freed.
Ending ending_of_block(Address start);

/// A held-back block that has waited long enough, or with `is_urgent` any. It is to be released
/// next.
std::optional<Block> take_overdue_block(bool is_urgent);

/// Gives the storage back to the C library.
void release_block(const Block& block);

/// Has `fork` wait until no thread is at work here: the child still frees its blocks.
void keep_blocks_usable_after_fork();

}  // namespace lifeline::probe
