// Reads the format of docs/trace-format.md.
#pragma once

#include <string_view>

#include "replay/trace.hpp"

namespace lifeline::replay {

/// `text` without what a killed program leaves at the end: zeros, and a last line that is not
/// whole.
std::string_view without_torn_tail(std::string_view text);

/// Replays the events in `text`. A torn tail is the end of the trace. Any other damage, and a newer
/// format, throw std::runtime_error with `name` and the line.
Trace read_trace(std::string_view text, std::string_view name);

}  // namespace lifeline::replay
