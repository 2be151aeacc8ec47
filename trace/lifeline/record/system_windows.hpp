#pragma once

#include <atomic>

namespace lifeline::record {

/// What the program has passed to `exit`, if exit_hook.cpp has seen that. Windows does not say.
inline constinit std::atomic<int> exit_status = -1;

}  // namespace lifeline::record
