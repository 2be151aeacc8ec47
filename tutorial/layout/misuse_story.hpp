// The story of a fault that a misuse tells of: the use, how the storage came to be wrong for it,
// and the usual fix for that very situation.
#pragma once

#include <optional>
#include <string>

#include "replay/faults.hpp"

namespace lifeline::layout {

/// Empty if the fault has no misuse, or if that was only the start of a second destruction or free.
/// It is not yet printable.
std::optional<std::string> misuse_story(const replay::Trace& trace, const replay::Fault& fault);

}  // namespace lifeline::layout
