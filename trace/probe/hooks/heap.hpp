// What operator new and malloc, and their counterparts, have in common.
#pragma once

#include <cstddef>

#include "probe/storage/blocks.hpp"

namespace lifeline::probe {

struct HeapRequest {
  Address caller = 0;  ///< Where the function that the program has called returns to.
  Block::Kind kind = Block::Kind::single;
  const char* allocator = nullptr;  ///< That function, if it is one of C's.
  bool is_zeroed = false;
};

/// Null if there is no memory. While nothing is recorded, it is the C library's as it is.
void* allocate(std::size_t size, std::size_t alignment, const HeapRequest& request);
void deallocate(void* storage, const HeapRequest& request);

/// It moves the bytes, as it may at any time, so that a stale pointer shows.
void* reallocate(void* storage, std::size_t size, const HeapRequest& request);

/// The block that starts at `storage`, if the probe has allocated it.
std::optional<Block> own_block_at(const void* storage);

}  // namespace lifeline::probe
