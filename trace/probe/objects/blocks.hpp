// The storage that the program has from operator new, and for its exception objects. Thread-safe:
// no other lock is taken while this one's is held.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "probe/debug_info/memory.hpp"

namespace lifeline::probe {

struct Object;

struct Block {
  enum class Kind : std::uint8_t { single, array, exception };

  Extent extent;
  Kind kind = Kind::single;
  bool is_watched = false;   ///< The trace has had an object in it.
  bool is_freed = false;     ///< It is only being held back.
  Object* object = nullptr;  ///< The one whose new-instance allocated it.
};

/// Adds the block, in place of any that it overlaps.
void put_block(const Block& block);
void remove_block(Address start);
std::optional<Block> block_around(Address address);

/// A copy of the bytes, if they lie in a block that has not been freed.
std::optional<std::string> read_from_heap(Extent extent);

/// Keeps a freed block from being reused until 64 MB more have been freed, so that a stale pointer
/// still leads to the object that it was meant for.
void hold_back(Block block);

/// Forgets and returns a held-back block that has waited long enough, if there is one.
std::optional<Block> take_overdue_block();

}  // namespace lifeline::probe
