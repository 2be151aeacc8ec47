#pragma once

#include <cstdint>

namespace lifeline::record {

/// The number by which events refer to the source file at `path`. The first call for a file records
/// it, with its text if that can be read, so that the trace replays on another machine.
std::uint64_t source_number(const char* path);

/// Whether the thread has asked for this one last, so that asking again takes no lock and no
/// memory.
bool has_last_numbered(const char* path);

}  // namespace lifeline::record
