// Reads from the source whether a function is noexcept, which the debug information does not say.
#pragma once

#include "probe/debug_info/debug_info.hpp"

namespace lifeline::probe {

/// Whether the definition of `member`, a constructor or an assignment operator with a body, plainly
/// lets it throw. False where there is a doubt: a macro, a condition, or a source that cannot be
/// read. Call it only while Busy.
bool is_declared_without_noexcept(const Function& member);

}  // namespace lifeline::probe
