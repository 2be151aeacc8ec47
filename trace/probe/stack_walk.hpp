// Looks at the calling thread's real stack.
#pragma once

#include <optional>

#include "probe/debug_info.hpp"

namespace lifeline::probe {

/// The canonical frame address of the innermost running call of the function that starts at
/// `entry`. Its locals lie at fixed offsets from there.
std::optional<Address> find_frame(Address entry);

/// An address inside the call instruction that the frame at `frame` is waiting on.
std::optional<Address> find_running_code(Address frame);

}  // namespace lifeline::probe
