#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string_view>

namespace lifeline::runner {

/// Replaces the file with `content` in one go: after a failure, a kill or a power cut it is the old
/// file or the new one. A link is followed, and a device or a pipe is written to. An old file keeps
/// its permissions, and a new one gets `mode` less the umask. Throws std::system_error.
void write_whole_file(const std::filesystem::path& path, std::string_view content,
                      mode_t mode = 0666);

}  // namespace lifeline::runner
