#pragma once

#include <cstddef>

namespace lifeline::measure {

struct Allocations {
  std::size_t count = 0;
  std::size_t bytes = 0;  ///< As asked for, without what the heap adds.
};

/// What this thread has asked `operator new` for so far.
Allocations allocations();

}  // namespace lifeline::measure
