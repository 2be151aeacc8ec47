// The spare capacity of each std::vector, as libstdc++ reports it. Thread-safe, and only while
// Busy.
#pragma once

#include <optional>

#include "probe/storage/ending.hpp"

namespace lifeline::probe {

/// The elements in the buffer that starts at `buffer` now also fill `added`.
void grow_elements(Address buffer, Extent added);

/// They no longer fill `spare`. `ending` tells what destroyed them, unless there never were any.
void shrink_elements(Address buffer, Extent spare, Typed vector, const Ending* ending);

struct SpareByte {
  Typed vector;  ///< Where it was last seen.
  Extent elements;
  std::optional<Ending> ending;  ///< Of the element that was there.
};

/// Nothing unless `address` is in the spare capacity of that buffer.
std::optional<SpareByte> spare_byte_at(Extent buffer, Address address);

/// For a buffer that is being freed. Returns the part of it that was in use.
Extent forget_capacity(Extent buffer);

}  // namespace lifeline::probe
