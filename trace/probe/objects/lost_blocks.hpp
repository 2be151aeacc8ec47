// What only the blocks can tell about a leak: which lost block leads to which, and the lost ones
// that the trace has no object for. It needs `lock_objects`.
#pragma once

#include <vector>

#include "probe/storage/blocks.hpp"

namespace lifeline::probe {

/// `lost` are the blocks that nothing leads to, by address. A container's own storage is reported
/// only if `reports_containers`, and then only where no other lost block leads to it.
void record_lost_blocks(const std::vector<Block>& lost, bool reports_containers);

}  // namespace lifeline::probe
