// Looks at the calling thread's real stack.
#pragma once

#include <vector>

#include "probe/memory.hpp"

namespace lifeline::probe {

struct StackFrame {
  Address entry = 0;    ///< Of its function.
  Address code = 0;     ///< Inside the call instruction that it is waiting on.
  Address address = 0;  ///< The canonical frame address. Its locals lie at fixed offsets from it.
};

/// Replaces `frames` with the running calls, the innermost first, as far as the first one whose
/// address is not below `limit`.
void walk_stack(Address limit, std::vector<StackFrame>& frames);

/// The whole of the thread's stack.
Extent stack_extent();

}  // namespace lifeline::probe
