// Reads the format of docs/trace-format.md.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string_view>

#include "replay/trace.hpp"

namespace lifeline::replay {

class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

/// Is told about once a megabyte, on the thread that asked for the trace, how many bytes have been
/// read. `total` is zero if it is not known. If it returns false, the reader throws Cancelled.
using Progress = std::function<bool(std::uint64_t done, std::uint64_t total)>;

/// `text` without what a killed program leaves at the end: zeros, and a last line that is not
/// whole.
std::string_view without_torn_tail(std::string_view text);

/// Replays the events in `text`. A torn tail is the end of the trace. Any other damage, a newer
/// format and a trace past one of limits.hpp throw std::runtime_error with `name` and the line.
Trace read_trace(std::string_view text, std::string_view name, const Progress& progress = {});

/// The same for a TextFile, of which it holds only a block at a time.
Trace read_trace_file(const std::filesystem::path& path, const Progress& progress = {});

}  // namespace lifeline::replay
