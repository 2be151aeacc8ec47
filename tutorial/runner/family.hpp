// The processes that descend from the calling one. Nothing here allocates or takes a lock, so it
// is safe after a fork in a program with threads.
#pragma once

#include <cstdint>

namespace lifeline::runner {

/// The bytes of memory that they hold.
std::uint64_t memory_of_descendants();

/// Returns when there are none left. The caller must be a subreaper, so that none can slip away.
void end_descendants();

}  // namespace lifeline::runner
